namespace EventLedger.Web.Pages;

/// <summary>How the product reads each clause of the rule books, from the tables of docs/conformance.md.</summary>
internal static class Readings
{
    private static readonly Lazy<List<(string Book, string Clauses, string Subject, string Reading)>> All = new(() =>
        [.. Load()]
    );

    /// <param name="citation">As a calculation gives it, such as <c>Europe 500 19-01, 6.2.3</c>.</param>
    public static Table Of(string citation)
    {
        var parts = citation.Split(", ");
        var rows = All.Value.Where(row =>
            row.Book == FirstWord(parts[0]) && parts.Skip(1).Any(cited => row.Clauses.Split(", ").Any(own => Overlap(own, cited)))
        );
        return new(
            "readings",
            ["clauses", "subject", "text"],
            [.. rows.Select(row => new object?[] { row.Clauses, row.Subject, row.Reading })]
        );
    }

    private static string FirstWord(string text) => text.Split(' ')[0];

    /// <summary>Whether they are the same clause, or one is a part of the other.</summary>
    private static bool Overlap(string own, string cited)
    {
        static bool Holds(string whole, string part) =>
            part.StartsWith(whole, StringComparison.Ordinal) && (part.Length == whole.Length || part[whole.Length] is '.' or ' ');
        return
            own.Split(" to ") is [var first, var last]
            && Version.TryParse(first, out var from)
            && Version.TryParse(last, out var to)
            && Version.TryParse(cited, out var at)
            ? at >= from && at <= to || Holds(cited, first)
            : own.Length > 0 && (Holds(own, cited) || Holds(cited, own));
    }

    private static IEnumerable<(string, string, string, string)> Load()
    {
        using var page = new StreamReader(typeof(Readings).Assembly.GetManifestResourceStream("conformance.md")!);
        var (book, headings) = ("", Array.Empty<string>());
        while (page.ReadLine() is { } line)
        {
            var cells = line.Replace("**", "", StringComparison.Ordinal)
                .Replace("`", "", StringComparison.Ordinal)
                .Split('|', StringSplitOptions.TrimEntries);
            if (line.StartsWith("## ", StringComparison.Ordinal))
                book = FirstWord(line[3..]);
            else if (cells.Contains("reading"))
                headings = cells;
            else if (cells.Length == headings.Length)
            {
                // Before the subject stands one column of clauses, or one for each of several books.
                var subject = Array.IndexOf(headings, "subject");
                for (var at = 1; at < subject; at++)
                    yield return (headings[at] == "clause" ? book : headings[at], cells[at], cells[subject], cells[subject + 1]);
            }
        }
    }
}
