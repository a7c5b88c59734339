using System.IO.Compression;
using System.Security.Cryptography;

namespace EventLedger.Web.Pages;

/// <summary>The styles and scripts, from the assembly itself. An address holds the content's hash, so it can be cached for good.</summary>
internal static class Embedded
{
    private const string Folder = "assets/";

    private static readonly Dictionary<string, Lazy<Asset>> ByName = typeof(Embedded)
        .Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Folder, StringComparison.Ordinal))
        .ToDictionary(name => name[Folder.Length..], name => new Lazy<Asset>(() => Load(name)));

    public static string Url(string name) => $"/{Folder}{name}?v={ByName[name].Value.Version}";

    public static Task Serve(HttpContext http)
    {
        if (!ByName.TryGetValue((string)http.Request.RouteValues["name"]!, out var found))
            return Results.NotFound().ExecuteAsync(http);
        var (asset, headers) = (found.Value, http.Response.Headers);
        var zipped = http.Request.GetTypedHeaders().AcceptEncoding.Any(one => one.Value == "gzip" && one.Quality != 0);
        (headers.CacheControl, headers.Vary, headers.XContentTypeOptions) = (
            "public, max-age=31536000, immutable",
            "Accept-Encoding",
            "nosniff"
        );
        if (zipped)
            headers.ContentEncoding = "gzip";
        return Results.Bytes(zipped ? asset.Zipped : asset.Bytes, asset.Type).ExecuteAsync(http);
    }

    private static Asset Load(string name)
    {
        using var resource = typeof(Embedded).Assembly.GetManifestResourceStream(name)!;
        using var zipped = new MemoryStream();
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        using (var zip = new GZipStream(zipped, CompressionLevel.Optimal))
            zip.Write(bytes);
        var type = Path.GetExtension(name) switch
        {
            ".css" => "text/css; charset=utf-8",
            ".js" => "text/javascript; charset=utf-8",
            _ => "image/svg+xml",
        };
        return new(bytes, zipped.ToArray(), type, Convert.ToHexStringLower(SHA256.HashData(bytes))[..12]);
    }

    private sealed record Asset(byte[] Bytes, byte[] Zipped, string Type, string Version);
}
