using System.Diagnostics;
using EventLedger.Log;
using EventLedger.Log.Marten;
using EventLedger.Testing;

namespace EventLedger.Web.Tests;

/// <summary>Each URL is given to psql too, which must come to the same end.</summary>
public sealed class LibpqTests(GuardedPostgres postgres) : IClassFixture<GuardedPostgres>
{
    private const string Here = "127.0.0.1:{port}/postgres?";
    private const string Standby = "127.0.0.1:{standby}";

    [Theory]
    [InlineData($"open@{Here}", "", "tls")]
    [InlineData($"open@{Here}", "PGSSLMODE=disable", "plain")]
    [InlineData($"open@{Here}sslmode=allow", "", "plain")]
    [InlineData($"tls@{Here}sslmode=allow", "", "tls")]
    [InlineData($"open@{Here}sslrootcert={{folder}}/other.crt", "", "plain")]
    [InlineData($"open@{Here}sslmode=require&sslrootcert={{folder}}/ca.crt", "", "tls")]
    [InlineData($"open@{Here}sslmode=require&sslrootcert={{folder}}/none.crt", "", "tls")]
    [InlineData($"open@{Here}sslmode=verify-full", "HOME={folder}/right", "tls")]
    [InlineData("open@localhost:{port}/postgres?sslmode=verify-ca", "PGSSLROOTCERT={folder}/ca.crt", "tls")]
    [InlineData($"holder@{Here}sslcert={{folder}}/holder.crt&sslkey={{folder}}/mine.key", "", "tls")]
    [InlineData($"holder@{Here}", "PGSSLCERT={folder}/holder.crt PGSSLKEY={folder}/mine.key", "tls")]
    [InlineData($"holder@{Here}", "HOME={folder}/right", "tls")]
    [InlineData("open@{socket}:{port}/postgres?sslmode=verify-full", "", "socket")]
    [InlineData("?host={folder}&port={port}&user=open&dbname=postgres", "", "socket")]
    [InlineData("?", "PGHOST={folder} PGPORT={port} PGUSER=open PGDATABASE=postgres", "socket")]
    [InlineData($"secret@{Here}", "PGPASSWORD=a:b", "tls")]
    [InlineData("secret@{socket}:{port}/postgres?", "HOME={folder}/right", "socket")]
    [InlineData($"secret@127.0.0.1:{{closed}},{Here}", "PGPASSFILE={folder}/right/.pgpass", "tls")]
    [InlineData("secret@[::1]:{port}/postgres?passfile={folder}/right/.pgpass", "", "tls")]
    [InlineData("open@127.0.0.1:{closed},{socket}:{port}/postgres?sslmode=require", "", "socket")]
    [InlineData($"open@127.0.0.1:{{silent}},{Here}connect_timeout=2", "", "tls")]
    [InlineData($"open@{Standby},{Here}target_session_attrs=read-write", "", "tls")]
    [InlineData($"open@{Standby},{Here}target_session_attrs=any", "", "standby")]
    [InlineData($"open@127.0.0.1:{{port}},{Standby}/postgres?", "PGTARGETSESSIONATTRS=standby", "standby")]
    [InlineData($"open@127.0.0.1:{{port}},{Standby}/postgres?target_session_attrs=prefer-standby", "", "standby")]
    [InlineData($"open@{Here}target_session_attrs=prefer-standby", "", "tls")]
    public void It_connects_where_and_how_psql_does(string url, string variables, string way)
    {
        Assert.SkipWhen(url.Contains("::1", StringComparison.Ordinal) && !GuardedPostgres.HasIPv6(), "There is no IPv6 here.");
        var name = $"test-{Guid.NewGuid():N}";
        const string Way = """
            SELECT CASE WHEN pg_is_in_recovery() THEN 'standby' WHEN ssl THEN 'tls' WHEN client_addr IS NULL THEN 'socket' ELSE 'plain' END
            FROM pg_stat_activity JOIN pg_stat_ssl USING (pid)
            """;

        Assert.NotEqual(0, Open($"{url}&application_name={name}", variables).Head().Position);

        var server = postgres.Filled(way == "standby" ? $"postgresql://postgres@{Standby}/postgres" : postgres.Primary.Url);
        Assert.Equal([way], PostgresServer.Query(server, $"{Way} WHERE application_name = '{name}'"));
        Assert.Equal(way, Psql(url, variables, $"{Way} WHERE pid = pg_backend_pid()"));
    }

    [Theory]
    [InlineData($"open@{Here}sslmode=require&sslrootcert={{folder}}/other.crt", "", "no authority in {folder}/other.crt")]
    [InlineData($"open@{Here}ssl=true", "HOME={folder}/wrong", "no authority in {folder}/wrong/.postgresql/root.crt")]
    [InlineData($"open@{Here}", "PGREQUIRESSL=1 PGSSLROOTCERT={folder}/other.crt", "no authority")]
    [InlineData($"tls@{Here}sslrootcert={{folder}}/other.crt", "", "no authority")]
    [InlineData($"open@{Here}sslmode=require&sslrootcert={{folder}}/hba.conf", "", "no certificate can be read")]
    [InlineData($"open@{Here}sslmode=verify-ca", "", "sslrootcert=system")]
    [InlineData($"open@{Here}sslmode=verify-full", "", "the system's store")]
    [InlineData("open@localhost:{port}/postgres?sslmode=verify-full", "HOME={folder}/right", "not for localhost")]
    [InlineData($"open@{Here}sslmode=verify-full&sslrootcert={{folder}}/ca.crt", "HOME={folder}/revoking", "root.crl")]
    [InlineData($"open@{Here}sslmode=require", "PGSSLMINPROTOCOLVERSION=TLSv1.3", "cannot be reached")]
    [InlineData($"open@{Standby}/postgres?sslmode=require", "", "sslmode")]
    [InlineData($"holder@{Here}", "", "sslcert")]
    [InlineData($"holder@{Here}sslcert={{folder}}/holder.crt&sslkey={{folder}}/shown.key", "", "chmod 600")]
    [InlineData($"secret@{Here}", "", "PGPASSWORD")]
    [InlineData($"secret@{Here}sslmode=disable", "HOME={folder}/wrong", "chmod 600")]
    [InlineData($"secret@127.0.0.1:{{port}},{Standby}/postgres?target_session_attrs=any", "PGPASSWORD=no", "refused the user")]
    [InlineData($"open@{Standby}/postgres?target_session_attrs=primary", "", "another role")]
    [InlineData($"open@{Here}", "PGTARGETSESSIONATTRS=read-only", "another role")]
    public void It_refuses_what_psql_refuses(string url, string variables, string text)
    {
        var fault = Assert.Throws<StoreException>(Open(url, variables).Head);

        Assert.Contains(postgres.Filled(text), fault.Message, StringComparison.Ordinal);
        Assert.Equal("", Psql(url, variables, "SELECT 1"));
    }

    [Fact]
    public void A_revocation_list_is_no_reason_to_go_on_without_TLS()
    {
        var store = Open($"open@{Here}sslrootcert={{folder}}/ca.crt", "HOME={folder}/revoking");

        Assert.Contains("root.crl", Assert.Throws<StoreException>(store.Head).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Of_several_hosts_it_takes_the_primary_unless_told_otherwise()
    {
        var store = Open($"open@{Standby},{Here}", "");

        Assert.True(store.TryAppend(store.Head(), []));
        Assert.Equal(1, ((IReadModels)store).Rebuild());
    }

    /// <summary>psql knows "system" only from version 16. OpenSSL takes the system's authorities from SSL_CERT_FILE.</summary>
    [Theory]
    [InlineData("system", "ca", 0)]
    [InlineData("system", "other", 3)]
    [InlineData("", "ca", 0)]
    [InlineData("{folder}/other.crt", "ca", 3)]
    public async Task The_tool_trusts_the_systems_authorities_only_if_no_others_are_named(string roots, string system, int status)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Elsewhere the system's authorities cannot be chosen.");
        using var desk = new Desk(postgres.Filled($"postgresql://open@{Here}ledger=x&sslmode=verify-full"));

        using var tool = new Tool(
            desk,
            "status",
            ("HOME", desk.Folder),
            ("PGSSLROOTCERT", postgres.Filled(roots)),
            ("SSL_CERT_FILE", postgres.Filled($"{{folder}}/{system}.crt"))
        );

        Assert.Equal(status, await tool.Exit());
        Assert.Equal(status != 0, string.Concat(tool.Errors).Contains("authority", StringComparison.Ordinal));
    }

    private Dictionary<string, string> Variables(string text) =>
        Desk.Words(postgres.Filled($"HOME={{folder}} {text}"))
            .Select(pair => pair.Split('='))
            .GroupBy(pair => pair[0])
            .ToDictionary(same => same.Key, same => same.Last()[1]);

    private IEventStore Open(string url, string variables) =>
        MartenEventStore
            .Open(postgres.Filled($"postgresql://{url}&ledger=x"), variable: Variables(variables).GetValueOrDefault)
            .Value;

    /// <returns>The answer, or nothing if psql could not connect.</returns>
    private string Psql(string url, string variables, string sql)
    {
        var start = new ProcessStartInfo(postgres.Primary.Psql, ["-XAtw", "-c", sql, postgres.Filled($"postgresql://{url}")])
        {
            UseShellExecute = false,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment.Clear();
        foreach (var (name, value) in Variables(variables))
            start.Environment[name] = value;
        using var psql = Process.Start(start)!;
        var answer = psql.StandardOutput.ReadToEnd().Trim();
        psql.WaitForExit();
        return answer;
    }
}
