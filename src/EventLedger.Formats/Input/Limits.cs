namespace EventLedger.Formats.Input;

/// <summary>Each is well above real use. Past one, a file is refused without being read further.</summary>
public static class Limits
{
    public const int Files = 10_000;
    public const int FolderDepth = 8;
    public const long FileBytes = 4L << 30;
    public const long UnzippedBytes = 256L << 20;
    public const int ZipEntries = 1_000;
    public const int LineLength = 1 << 20;
    public const int Columns = 16_384;
    public const int WorkbookCells = 30_000_000;

    /// <summary>Characters. A shared text counts at each use, and one in several styles once for each.</summary>
    public const int WorkbookText = 250_000_000;
    public const int Sheets = 1_000;
    public const int SheetListBytes = 1 << 20;
    public const int NumberFormats = 2_000;
    public const int NumberFormatLength = 1_000;

    /// <summary>The header must be among the first so many rows that are not blank.</summary>
    public const int HeadRows = 50;
    public const long XmlBytes = 64L << 20;
    public const int Nesting = 32;
    public const int XmlAttributes = 256;

    /// <summary>Those in force at one element.</summary>
    public const int XmlNamespaces = 64;
    public const int XmlNames = 4_096;
    public const int NameLength = 255;

    /// <summary>One tag, text or comment.</summary>
    public const int XmlNodeBytes = 256 << 10;
    public const int TomlBytes = 64 << 10;
    public const int MessageFileBytes = 16 << 20;
    public const int MessageLength = 1 << 18;

    /// <summary>Further problems are counted, not listed.</summary>
    public const int ProblemsListed = 200;

    internal static string InWords(long bytes) =>
        bytes >= 1 << 30 ? $"{(bytes >> 30).Plain()} GiB"
        : bytes >= 1 << 20 ? $"{(bytes >> 20).Plain()} MiB"
        : $"{(bytes >> 10).Plain()} KiB";
}
