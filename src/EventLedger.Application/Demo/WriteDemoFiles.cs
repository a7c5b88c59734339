using EventLedger.Application.Demo;

namespace EventLedger.Application;

/// <param name="Years">Of closes. The first has no levels.</param>
public sealed record DemoSize(int Years = 4, int Instruments = 240, int Seed = 1);

internal sealed class DemoSizeValidator : AbstractValidator<DemoSize>
{
    public DemoSizeValidator()
    {
        RuleFor(size => size.Years).InclusiveBetween(2, 120).Otherwise("It is out of range", "Give 2 to 120");
        RuleFor(size => size.Instruments).InclusiveBetween(240, 20_000).Otherwise("It is out of range", "Give 240 to 20000");
    }
}

/// <summary>Writes the input files of the made-up market, as templates or as a workload.</summary>
public sealed record WriteDemoFiles(string Folder, DemoSize Size) : ILedgerRequest;

internal sealed class WriteDemoFilesValidator : AbstractValidator<WriteDemoFiles>
{
    public WriteDemoFilesValidator()
    {
        RuleFor(request => request.Size).SetValidator(new DemoSizeValidator()).OverridePropertyName("");
        RuleFor(request => request.Folder)
            .Must(folder =>
                !string.IsNullOrWhiteSpace(folder)
                && !File.Exists(folder)
                && !(Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any())
            )
            .Otherwise("It is not a new or empty folder", "Name one, so that no file of yours is overwritten")
            .OverridePropertyName("files");
    }
}

internal sealed class WriteDemoFilesHandler(Connection connection) : IRequestHandler<WriteDemoFiles, Outcome<Report>>
{
    public Task<Outcome<Report>> Handle(WriteDemoFiles request, CancellationToken cancellationToken)
    {
        var folder = Directory.CreateDirectory(request.Folder);
        using (var files = new DemoFiles(name => File.Create(Path.Combine(folder.FullName, name))))
            new MadeUpMarket(request.Size, files).Write(connection.Progress);
        var written = folder.GetFiles().OrderBy(file => file.Name, StringComparer.Ordinal);
        return Task.FromResult<Outcome<Report>>(
            new Report
            {
                Summary =
                [
                    "These are the input files of a made-up market. To build a ledger from them:",
                    $"  eventledger import {request.Folder}",
                    "  eventledger close --approve-reviews",
                ],
                Tables = [Rows("files", ["file", "bytes"], written, file => [file.Name, file.Length])],
            }
        );
    }
}
