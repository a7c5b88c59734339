using System.Security.Cryptography;

namespace EventLedger.Application;

/// <summary>Keeps a document with a complaint, or with a day. The reason says what it is.</summary>
/// <param name="Index">Null if it concerns them all.</param>
/// <param name="HashOnly">Keeps the name and the hash, but not the content, which could never be erased from the log.</param>
public sealed record AttachDocument(
    InputFile File,
    LocalDate? Date = null,
    string? Index = null,
    long? Complaint = null,
    bool HashOnly = false
) : LedgerCommand("document attach")
{
    public const int LargestKept = 10 << 20;
    public const int LargestHashed = 1 << 30;
}

public sealed record ListDocuments(string? Index = null) : PeriodQuery;

/// <summary>Writes a document's content. Its field <c>name</c> is as the sender gave it, and no safe path.</summary>
public sealed record GetDocument(long Document, Stream Output) : Query;

internal sealed class AttachDocumentValidator : AbstractValidator<AttachDocument>
{
    public AttachDocumentValidator()
    {
        RuleFor(command => command.Date)
            .IsPlausible()
            .Must((command, date) => command.Complaint is null ? date is not null : date is null && command.Index is null)
            .Otherwise(
                "A document belongs either to a complaint or to a day",
                "Give --complaint alone, or --date and perhaps --index"
            );
        RuleFor(command => Path.GetFileName(command.File.Name))
            .Must(name => Checks.Text("file", name) is null)
            .Otherwise("Its name is blank, too long or holds a control character", "Rename it")
            .OverridePropertyName("file");
    }
}

internal sealed class AttachDocumentHandler(Connection connection) : CommandHandler<AttachDocument>(connection)
{
    // A pipe can be read only once, so a second attempt keeps what the first one read.
    private Outcome<DocumentAttached>? read;

    protected override Outcome<Report> Decide(AttachDocument command, Ledger ledger)
    {
        if (ledger.Log.Position == 0)
            return Lookups.NoLedger(ledger.Connection);
        if ((read ??= Read(command)).Then(paper => Filed(paper, command, ledger)).Refused(out var refusal, out var document))
            return refusal;
        var known = ledger.Log.AllOf<DocumentAttached>().FirstOrDefault(one => one.Fact == document)?.Position;
        var number = known ?? ledger.Stage(document, reason: command.Reason);
        return new Report
        {
            Summary =
            [
                $"{document.Name} is {(known is null ? "" : "already ")}attached as document {number.Plain()}.{(command.HashOnly ? " The ledger has only its hash: keep the file." : "")}",
            ],
            Fields = [new("document", number), new("sha256", document.Sha256)],
        };
    }

    private static Outcome<DocumentAttached> Filed(DocumentAttached paper, AttachDocument command, Ledger ledger) =>
        command.Complaint is { } number
            ? Complaint
                .Find(ledger.Log, number)
                .Then<DocumentAttached>(one =>
                    paper with
                    {
                        Date = one.Received.Date,
                        Index = one.Received.Index,
                        Complaint = number,
                    }
                )
        : command.Index is { } code ? ledger.Facts.Index(code).Then<DocumentAttached>(index => paper with { Index = index.Code })
        : paper;

    private static Outcome<DocumentAttached> Read(AttachDocument command)
    {
        var (origin, limit) = (
            new Origin(command.File.Name),
            command.HashOnly ? AttachDocument.LargestHashed : AttachDocument.LargestKept
        );
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        using var content = new MemoryStream();
        var (block, size) = (new byte[1 << 16], 0L);
        try
        {
            using var file = command.File.Open();
            while (size <= limit && file.Read(block) is > 0 and var count)
            {
                size += count;
                hash.AppendData(block, 0, count);
                content.Write(block, 0, command.HashOnly ? 0 : count);
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return new Problem("It cannot be read", "Give the path of a file that you may read", Origin: origin);
        }
        return size == 0 ? new Problem("It is empty", "Check that it was saved", Origin: origin)
            : size > limit
                ? new Problem(
                    $"It is larger than {(limit >> 20).Plain()} MiB",
                    command.HashOnly ? "Split it" : "Keep it elsewhere, and attach it with --hash-only",
                    Origin: origin
                )
            : new DocumentAttached(
                Path.GetFileName(command.File.Name),
                Convert.ToHexStringLower(hash.GetCurrentHash()),
                size,
                command.Date ?? Dates.Earliest,
                Content: command.HashOnly ? null : Convert.ToBase64String(content.ToArray())
            );
    }
}

internal sealed class ListDocumentsHandler(Connection connection) : QueryHandler<ListDocuments>(connection)
{
    public static Table Table(EventLog log, IEnumerable<Stated<DocumentAttached>> documents) =>
        Rows(
            "documents",
            ["document", "name", "date", "index", "complaint", "bytes", "kept", "actor", "reason", "sha256"],
            documents,
            one =>
            {
                var (paper, envelope) = (one.Fact, log.Envelope(one.Position));
                return
                [
                    one.Position,
                    paper.Name,
                    paper.Date,
                    paper.Index,
                    paper.Complaint,
                    paper.Bytes,
                    paper.Content is not null,
                    envelope.Actor,
                    envelope.Reason,
                    paper.Sha256,
                ];
            }
        );

    protected override Outcome<Report> Answer(ListDocuments query, Ledger ledger) =>
        ledger
            .Facts.Choose(query.Index is null ? [] : [query.Index])
            .Then<Report>(choice =>
                Report.Of(
                    Table(
                        ledger.Log,
                        ledger
                            .Log.AllOf<DocumentAttached>()
                            .Where(one =>
                                (one.Fact.Index is null || choice.Has(one.Fact.Index))
                                && one.Fact.Date >= query.First
                                && one.Fact.Date <= query.Last
                            )
                    )
                )
            );
}

internal sealed class GetDocumentHandler(Connection connection) : QueryHandler<GetDocument>(connection)
{
    protected override Outcome<Report> Answer(GetDocument query, Ledger ledger)
    {
        var (log, number) = (ledger.Log, query.Document);
        if (number < 1 || number > log.Position || log.Read(number) is not DocumentAttached document)
            return new Problem("No document has that number", "'document list' shows them", "document", number.Plain());
        if (document.Content is null)
            return new Problem(
                $"The ledger has only the hash of {document.Name}",
                $"Ask {log.Envelope(number).Actor}, who attached it",
                "document",
                number.Plain()
            );
        query.Output.Write(Convert.FromBase64String(document.Content));
        return new Report
        {
            Fields =
            [
                new("name", document.Name),
                new("index", document.Index),
                new("bytes", document.Bytes),
                new("sha256", document.Sha256),
            ],
        };
    }
}
