using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Data.Sqlite;

namespace EventLedger.Web.Tests;

/// <summary>A throw-away OIDC provider on loopback, made from Debian's glewlwyd. It has one person and one client.</summary>
internal sealed class Glewlwyd : IDisposable
{
    /// <summary>The client's id and the API's scope, so that its ID tokens and access tokens have the same audience.</summary>
    public const string Ledger = "ledger";

    private const string Program = "/usr/bin/glewlwyd";
    private const string Modules = "/usr/lib/glewlwyd";

    /// <summary>Unlike the copy in /usr/share/doc, this one is on minimal images too.</summary>
    private const string Schema = "/usr/share/dbconfig-common/data/glewlwyd/install/sqlite3";
    private const string Person = "ada";

    private readonly string folder = Directory.CreateTempSubdirectory("eventledger-glewlwyd-").FullName;
    private readonly string password = RandomNumberGenerator.GetHexString(32);
    private readonly Visitor admin = new();
    private readonly int port = FreePort();
    private Process? process;

    public string Secret { get; } = RandomNumberGenerator.GetHexString(32);

    public string Issuer => $"{Api}/oidc";

    private string Api => $"http://127.0.0.1:{port.Plain()}/api";

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    /// <summary>Without the package the test is skipped, or in CI it fails.</summary>
    /// <param name="pushed">It offers pushed authorization requests, so a client's secret is checked before the person is sent.</param>
    public static async Task<Glewlwyd> Start(bool pushed)
    {
        const string Missing = "This test needs glewlwyd. Install Debian's packages dbconfig-no-thanks and glewlwyd.";
        var found = File.Exists(Program) && File.Exists(Schema);
        Assert.False(!found && Environment.GetEnvironmentVariable("CI") is { Length: > 0 }, Missing);
        Assert.SkipUnless(found, Missing);
        var provider = new Glewlwyd();
        try
        {
            await provider.Launch();
            await provider.SetUp(pushed);
            return provider;
        }
        catch
        {
            provider.Dispose();
            throw;
        }
    }

    public Task Register(string callback) =>
        Send(
            admin,
            HttpMethod.Post,
            "client/",
            new JsonObject
            {
                ["client_id"] = Ledger,
                ["confidential"] = true,
                ["password"] = Secret,
                ["redirect_uri"] = new JsonArray(callback),
                ["authorization_type"] = new JsonArray("code", "password"),
                ["token_endpoint_auth_method"] = new JsonArray("client_secret_post", "client_secret_basic"),
                ["scope"] = new JsonArray(),
            }
        );

    /// <summary>Does what the provider's own page does: the person gives their password and consents.</summary>
    public async Task LogIn(Visitor person)
    {
        await Send(person, HttpMethod.Post, "auth/", new { username = Person, password });
        await Send(person, HttpMethod.Put, $"auth/grant/{Ledger}", new { scope = $"openid {Ledger}" });
    }

    /// <summary>The provider's page ends by sending the browser back to where it came from, with a mark.</summary>
    public static string Continue(string address) =>
        address.Contains("/login.html?", StringComparison.Ordinal)
            ? System.Web.HttpUtility.ParseQueryString(new Uri(address).Query)["callback_url"] + "&g_continue"
            : address;

    /// <summary>The access_token or id_token that a program gets with the person's password.</summary>
    public async Task<string> Token(string kind, string scope)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, $"{Issuer}/token")
        {
            Headers = { Authorization = new("Basic", Convert.ToBase64String(Encoding.ASCII.GetBytes($"{Ledger}:{Secret}"))) },
            Content = new FormUrlEncodedContent([
                new("grant_type", "password"),
                new("username", Person),
                new("password", password),
                new("scope", scope),
            ]),
        };
        using var answer = await admin.Http.SendAsync(request, Cancellation);
        var tokens = await answer.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonElement>(Cancellation);
        return tokens.GetProperty(kind).GetString()!;
    }

    public void Stop()
    {
        process?.Kill();
        process?.WaitForExit();
    }

    public void Dispose()
    {
        Stop();
        process?.Dispose();
        admin.Dispose();
        Directory.Delete(folder, recursive: true);
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private async Task Launch()
    {
        var (database, settings, log) = ($"{folder}/provider.db", $"{folder}/provider.conf", $"{folder}/provider.log");
        await using (var connection = new SqliteConnection($"Data Source={database};Pooling=False"))
        {
            await connection.OpenAsync(Cancellation);
            await using var command = connection.CreateCommand();
            command.CommandText = "PRAGMA synchronous = OFF;" + await File.ReadAllTextAsync(Schema, Cancellation);
            await command.ExecuteNonQueryAsync(Cancellation);
        }
        await File.WriteAllTextAsync(
            settings,
            $$"""
            bind_address = "127.0.0.1"
            port = {{port.Plain()}}
            external_url = "http://127.0.0.1:{{port.Plain()}}"
            api_prefix = "api"
            login_url = "login.html"
            cookie_secure = 0
            log_mode = "file"
            log_level = "INFO"
            log_file = "{{log}}"
            user_module_path = "{{Modules}}/user"
            client_module_path = "{{Modules}}/client"
            user_auth_scheme_module_path = "{{Modules}}/scheme"
            plugin_module_path = "{{Modules}}/plugin"
            database = { type = "sqlite3"; path = "{{database}}"; }
            """,
            Cancellation
        );
        process = Process.Start(new ProcessStartInfo(Program, ["--config-file", settings]) { UseShellExecute = false })!;
        await Tool.Until(() => process.HasExited || Listens());
        if (process.HasExited)
            Assert.Fail($"glewlwyd did not start: {(File.Exists(log) ? await File.ReadAllTextAsync(log, Cancellation) : "")}");
    }

    private bool Listens() =>
        IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Contains(new(IPAddress.Loopback, port));

    private async Task SetUp(bool pushed)
    {
        using var key = RSA.Create(2048);
        // The schema comes with this administrator.
        await Send(admin, HttpMethod.Post, "auth/", new { username = "admin", password = "password" });
        await Send(admin, HttpMethod.Post, "scope/", new { name = Ledger, password_required = true });
        await Send(
            admin,
            HttpMethod.Post,
            "user/",
            new
            {
                username = Person,
                password,
                scope = (string[])["openid", Ledger],
            }
        );
        var parameters = new JsonObject
        {
            ["iss"] = Issuer,
            ["jwt-type"] = "rsa",
            ["jwt-key-size"] = "256",
            ["key"] = key.ExportRSAPrivateKeyPem(),
            ["cert"] = key.ExportSubjectPublicKeyInfoPem(),
            ["jwks-show"] = true,
            ["access-token-duration"] = 3600,
            ["refresh-token-duration"] = 3600,
            ["code-duration"] = 600,
            ["allow-non-oidc"] = true,
            ["auth-type-code-enabled"] = true,
            ["auth-type-password-enabled"] = true,
            ["pkce-allowed"] = true,
            ["oauth-par-allowed"] = pushed,
            ["oauth-par-required"] = pushed,
            ["oauth-par-duration"] = 600,
            ["oauth-par-request_uri-prefix"] = "urn:ietf:params:oauth:request_uri:",
        };
        await Send(
            admin,
            HttpMethod.Post,
            "mod/plugin/",
            new
            {
                module = "oidc",
                name = "oidc",
                parameters,
            }
        );
    }

    private async Task Send(Visitor sender, HttpMethod method, string path, object body)
    {
        using var request = new HttpRequestMessage(method, $"{Api}/{path}")
        {
            Content = new StringContent(JsonSerializer.Serialize(body), Encoding.UTF8, "application/json"),
        };
        using var answer = await sender.Http.SendAsync(request, Cancellation);
        Assert.True(
            answer.IsSuccessStatusCode,
            $"{path}: {answer.StatusCode} {await answer.Content.ReadAsStringAsync(Cancellation)}"
        );
    }
}
