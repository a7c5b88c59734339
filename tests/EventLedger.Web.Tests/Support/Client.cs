using System.Text;
using System.Text.Json;

namespace EventLedger.Web.Tests;

internal sealed record Answer(int Status, byte[] Bytes, IReadOnlyDictionary<string, string> Headers)
{
    public string Text => Encoding.UTF8.GetString(Bytes);

    public JsonElement Json => JsonElement.Parse(Bytes);

    /// <summary>The fields that its problems name.</summary>
    public string Faulted => string.Join(' ', Desk.Rows(Json, "problems").Select(problem => problem["field"]));

    public string Field(string name) => Json.GetProperty("fields").GetProperty(name).ToString();

    public List<Row> Table(string name) => Desk.Rows(Json.GetProperty("tables"), name);

    public Answer Is(int status)
    {
        Assert.True(Status == status, $"Expected {status.Plain()}, got {Status.Plain()}: {Text}");
        return this;
    }
}

/// <summary>Someone with a key or a token, or with neither. A path that does not start with a slash is under /api/v1.</summary>
internal sealed record Client(string Server, string? Bearer = null)
{
    private static readonly HttpClient Shared = new(
        new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseProxy = false,
            UseCookies = false,
        }
    );

    public (string Name, string Value)[] Headers { get; init; } = [];

    public HttpClient Http { get; init; } = Shared;

    public Client With(string header, string value) => this with { Headers = [.. Headers, (header, value)] };

    public Client Once(string key) => With("Idempotency-Key", key);

    public Task<Answer> Get(string path) => Send("GET", path);

    public Task<Answer> Post(string path, string json = "{}") =>
        Send("POST", path, new StringContent(json, Encoding.UTF8, "application/json"));

    public Task<Answer> Upload(string path, string member, params IEnumerable<(string Name, string Text)> files)
    {
        var form = new MultipartFormDataContent();
        foreach (var (name, text) in files)
            form.Add(new StringContent(text + "\n"), member, name);
        return Send("POST", path, form);
    }

    public async Task<Answer> Send(string method, string path, HttpContent? body = null)
    {
        using var request = new HttpRequestMessage(new(method), Server + (path is ['/', ..] ? path : "/api/v1/" + path))
        {
            Content = body,
        };
        if (Bearer is not null)
            request.Headers.TryAddWithoutValidation("Authorization", $"Bearer {Bearer}");
        foreach (var (name, value) in Headers)
            request.Headers.TryAddWithoutValidation(name, value);
        using var response = await Http.SendAsync(
            request,
            HttpCompletionOption.ResponseHeadersRead,
            TestContext.Current.CancellationToken
        );
        return new(
            (int)response.StatusCode,
            response.Content.Headers.ContentType?.MediaType == LevelEvents.ContentType
                ? []
                : await response.Content.ReadAsByteArrayAsync(TestContext.Current.CancellationToken),
            response
                .Headers.Concat(response.Content.Headers)
                .ToDictionary(header => header.Key, header => string.Join(", ", header.Value), StringComparer.OrdinalIgnoreCase)
        );
    }
}
