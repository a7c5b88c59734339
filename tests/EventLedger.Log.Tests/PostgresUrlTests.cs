using EventLedger.Log.Marten;
using Npgsql;

namespace EventLedger.Log.Tests;

/// <summary>No server is called here. <c>LibpqTests</c> connects, and compares with psql.</summary>
public sealed class PostgresUrlTests
{
    [Theory]
    [InlineData("user:s3cret@db/db?ledger=x", "PGPASSWORD")]
    [InlineData("user:s3cret?@db/db?ledger=x", "PGPASSWORD")]
    [InlineData("user@db/db?ledger=x&password=s3cret", "PGPASSWORD")]
    [InlineData("user@db/db?ledger=x&%70assword=s3cret", "PGPASSWORD")]
    [InlineData("user:s3cret/@db/db?ledger=x", "not a PostgreSQL URL")]
    [InlineData("user:12/s3cret@db/db?ledger=x", "not a PostgreSQL URL")]
    [InlineData("me@corp:s3cret@db/db?ledger=x", "not a PostgreSQL URL")]
    [InlineData("user@[::1/db?ledger=x", "not a PostgreSQL URL")]
    [InlineData("/db?ledger=x&host=user:s3cret@db", "host is not valid")]
    [InlineData("db/db?ledger=x&port=s3cret", "port is not valid")]
    [InlineData("db:0/db?ledger=x", "port is not valid")]
    [InlineData("/db?ledger=x&host=a,b,c&port=1,2", "2 ports for 3 hosts")]
    [InlineData("db/db?ledger=x&pwd=s3cret", "unknown option, pwd")]
    [InlineData("db/db?ledger=x&s3cret", "no value")]
    [InlineData("db/db?ledger=x&sslpassword=s3cret", "sslpassword is not supported")]
    [InlineData("db/db?ledger=x&ledger=y", "repeated")]
    [InlineData("db/db", "no ledger")]
    [InlineData("db/db?ledger=a%27b", "name is not valid")]
    [InlineData("db/db?ledger=x&sslmode=maybe", "verify-full")]
    [InlineData("db/db?ledger=x&sslmode=", "verify-full")]
    [InlineData("db/db?ledger=x&sslmode=require&sslrootcert=system", "too weak")]
    [InlineData("db/db?ledger=x&connect_timeout=soon", "connect_timeout cannot be 'soon'")]
    [InlineData("db/db?ledger=x&target_session_attrs=master", "read-write")]
    [InlineData("db/db?ledger=x&replica=user:s3cret@db", "replica=host:port")]
    public void A_bad_url_is_refused_without_being_quoted(string url, string text)
    {
        var refusal = Parse(url).Refusal?.ToString();

        Assert.Contains(text, refusal, StringComparison.Ordinal);
        Assert.DoesNotContain("s3cret", refusal, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("hostaddr", "PGHOSTADDR", "127.0.0.1")]
    [InlineData("service", "PGSERVICE", "books")]
    [InlineData("require_auth", "PGREQUIREAUTH", "scram-sha-256")]
    [InlineData("requirepeer", "PGREQUIREPEER", "postgres")]
    [InlineData("sslcrl", "PGSSLCRL", "root.crl")]
    [InlineData("sslcrldir", "PGSSLCRLDIR", "lists")]
    [InlineData("sslcertmode", "PGSSLCERTMODE", "disable")]
    [InlineData("sslsni", "PGSSLSNI", "0")]
    [InlineData("gssencmode", "PGGSSENCMODE", "require")]
    [InlineData("channel_binding", "PGCHANNELBINDING", "require")]
    [InlineData("load_balance_hosts", "PGLOADBALANCEHOSTS", "random")]
    public void What_cannot_be_honoured_is_refused_by_name(string option, string variable, string value)
    {
        Assert.Contains(option, Parse($"db/db?ledger=x&{option}={value}").Refusal?.ToString(), StringComparison.Ordinal);
        Assert.Contains(variable, Parse("db/db?ledger=x", $"{variable}={value}").Refusal?.ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("u@db/books?", "", "u db:5432 books any")]
    [InlineData("u@db_1?", "", "u db_1:5432 u any")]
    [InlineData("u@db/books?", "PGHOST=other PGPORT=6432 PGUSER=v PGDATABASE=w", "u db:6432 books any")]
    [InlineData("?", "PGHOST=a,b PGPORT=6432 PGUSER=v PGDATABASE=w", "v a:6432,b:6432 w primary")]
    [InlineData("u@a,b:2/books?", "PGPORT=6432 PGTARGETSESSIONATTRS=any", "u a:5432,b:2 books any")]
    [InlineData("u@a:1/books?host=/run/pg&port=2&user=v&dbname=w&", "", "v /run/pg:2 w any")]
    [InlineData("u%40corp@%2Frun%2Fpg:1,[::1]:2/my%20books?", "", "u@corp /run/pg:1,[::1]:2 my books primary")]
    [InlineData("u@db:1/my@books?gssencmode=disable&client_encoding=LATIN1&", "", "u db:1 my@books any")]
    public void The_query_comes_before_the_rest_of_the_url_and_that_before_the_variables(
        string url,
        string variables,
        string target
    )
    {
        var settings = Parse(url + "ledger=x", variables).Value.Primary;
        var driver = new NpgsqlConnectionStringBuilder(settings.Driver);

        Assert.Equal(target, $"{driver.Username} {settings.Addresses} {driver.Database} {settings.Role}");
    }

    [Fact]
    public void Localhost_in_the_password_file_stands_for_the_default_socket_and_no_other()
    {
        using var home = new Scratch();
        File.WriteAllText(home[".pgpass"], "# mine\nshort\nlocalhost:5432:books:u:a\\:b\n");
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(home[".pgpass"], UnixFileMode.UserRead);
        var settings = Parse("u@/books?ledger=x", $"PGPASSFILE={home[".pgpass"]}").Value.Primary;

        Assert.Equal("a:b", settings.Passwords.For(Assert.Single(settings.Addresses.All), "books", "u"));
        Assert.Throws<SetupException>(() => settings.Passwords.For(new(home.Folder, 5432), "books", "u"));
    }

    private static Outcome<LedgerUrl> Parse(string url, string variables = "") =>
        LedgerUrl.Parse(
            "postgresql://" + url,
            variables.Split(' ').Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[^1]).GetValueOrDefault
        );
}
