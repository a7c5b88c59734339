using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json;
using EventLedger.Testing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;

namespace EventLedger.Web.Tests;

public sealed class ServeTests
{
    [Theory]
    [InlineData("--urls 127.0.0.1:0", "not an address")]
    [InlineData("--urls http://127.0.0.1:0/ledger", "not an address")]
    [InlineData("--urls https://127.0.0.1:0", "needs a certificate")]
    [InlineData("--urls http://localhost:0", "not an IP address")]
    [InlineData("--urls https://127.0.0.1:0 --certificate missing.pem", "cannot be used")]
    [InlineData("--urls http://127.0.0.1:0 --oidc-audience ledger", "together")]
    [InlineData("--urls http://127.0.0.1:0 --oidc-authority ftp://127.0.0.1 --oidc-audience ledger", "not an https address")]
    [InlineData("--urls http://127.0.0.1:0 --oidc-claim oid", "without a provider")]
    [InlineData("--urls http://127.0.0.1:0 --oidc-authority http://127.0.0.1:1 --oidc-audience ledger --oidc-claim ''", "blank")]
    [InlineData("--urls http://127.0.0.1:0 --proxies everyone", "not a network")]
    [InlineData("--urls http://127.0.0.1:0 --rate 0", "out of range")]
    public void A_wrong_option_is_refused(string options, string said)
    {
        using var desk = new Desk();

        Assert.Contains(said, desk.Refused($"serve {options}"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_port_that_is_taken_is_refused_and_a_new_ledger_admits_nobody()
    {
        using var desk = new Desk();
        await using var site = await Site.On(desk);

        var said = desk.Refused($"serve --urls {site.Stranger.Server}");

        Assert.Contains("cannot listen there", said, StringComparison.Ordinal);
        Assert.Contains("Nobody can sign in yet", said, StringComparison.Ordinal);
        (await site.Stranger.Get("status")).Is(401);
        Assert.Equal("""{"status":"up"}""", (await site.Stranger.Get("/health")).Is(200).Text);
    }

    [Fact]
    public async Task Compose_waits_longer_than_the_30_seconds_that_requests_get_to_finish()
    {
        const string Key = "    stop_grace_period: ";
        using var desk = new Desk();
        await using var site = await Site.On(desk);
        var compose = await File.ReadAllLinesAsync(
            Path.Combine(Checkout.Root, "docker-compose.yml"),
            TestContext.Current.CancellationToken
        );

        var allowed = site.App.Services.GetRequiredService<IOptions<HostOptions>>().Value.ShutdownTimeout;
        var grace = compose.SkipWhile(line => line != "  server:").Single(line => line.StartsWith(Key, StringComparison.Ordinal));

        Assert.Equal(TimeSpan.FromSeconds(30), allowed);
        Assert.True(int.Parse(grace[Key.Length..^1], CultureInfo.InvariantCulture) > allowed.TotalSeconds, grace);
    }

    [Fact]
    public async Task No_other_command_loads_the_web_libraries()
    {
        using var desk = Launched();
        using var tool = new Tool(
            desk,
            "access grant clerk operator",
            ("DOTNET_STARTUP_HOOKS", typeof(StartupHook).Assembly.Location)
        );

        Assert.Equal(0, await tool.Exit());
        Assert.Contains("loaded EventLedger.Application", tool.Errors);
        Assert.DoesNotContain(tool.Errors, line =>
            line == "loaded EventLedger.Web" || line.Contains("AspNetCore", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task The_tool_serves_over_tls_and_logs_each_request_as_json_without_its_key()
    {
        using var desk = Launched();
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var (request, names) = (
            new CertificateRequest("CN=ledger", key, HashAlgorithmName.SHA256),
            new SubjectAlternativeNameBuilder()
        );
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        var files =
            $"--certificate '{desk.Write("tls.pem", certificate.ExportCertificatePem())}' --certificate-key '{desk.Write("tls.key", key.ExportPkcs8PrivateKeyPem())}'";
        var trust = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            CustomTrustStore = { certificate },
        };
        using var http = new HttpClient(
            new SocketsHttpHandler { UseProxy = false, SslOptions = { CertificateChainPolicy = trust } }
        );
        desk.Run("access grant auditor auditor");
        using var server = new Tool(desk, $"serve --urls https://127.0.0.1:0 {files}");
        var auditor = new Client(await server.Address, Site.KeyFor(desk, "auditor")) { Http = http };

        Assert.Equal("1000.00", (await auditor.Get("indices/TWO/levels")).Is(200).Table("levels")[0]["level"]);

        await Tool.Until(() => server.Output.Any(line => line.Contains("/levels", StringComparison.Ordinal)));
        var state = JsonElement
            .Parse(server.Output.Single(line => line.Contains("/levels", StringComparison.Ordinal)))
            .GetProperty("State");
        Assert.Equal(
            "/api/v1/indices/{code}/levels 200 auditor",
            $"{state.GetProperty("Route")} {state.GetProperty("Status")} {state.GetProperty("Person")}"
        );
        Assert.DoesNotContain(server.Output, line => line.Contains(auditor.Bearer![^64..], StringComparison.Ordinal));
    }

    [Fact]
    public async Task Traces_and_metrics_reach_the_collector_that_is_named()
    {
        var received = new ConcurrentQueue<(string Path, string Body)>();
        await using var collector = await StandIn.Start(async http =>
        {
            using var body = new StreamReader(http.Request.Body, Encoding.Latin1);
            received.Enqueue((http.Request.Path, await body.ReadToEndAsync(http.RequestAborted)));
        });
        using var desk = Launched();
        (desk.Variables["OTEL_EXPORTER_OTLP_ENDPOINT"], desk.Variables["OTEL_EXPORTER_OTLP_PROTOCOL"]) = (
            collector.Urls.Single(),
            "http/protobuf"
        );

        await using (var site = await Site.On(desk))
            (await site.As("auditor").Get("indices/TWO/composition")).Is(200);

        Assert.Contains(received, one =>
            one.Path == "/v1/traces" && one.Body.Contains("ShowComposition", StringComparison.Ordinal)
        );
        Assert.Contains(received, one =>
            one.Path == "/v1/metrics" && one.Body.Contains("eventledger.request.duration", StringComparison.Ordinal)
        );
    }
}
