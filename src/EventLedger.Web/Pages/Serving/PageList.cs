namespace EventLedger.Web.Pages;

/// <param name="Needs">The request that a person must be allowed to send for it to be of use.</param>
/// <param name="Also">Other paths under which it is marked as the current one.</param>
internal sealed record MenuItem(string Group, string Label, string Path, Type Needs, params string[] Also)
{
    public bool Holds(PathString path) =>
        path == Path || Also.Append(Path).Any(own => own != "/" && path.StartsWithSegments(own, StringComparison.Ordinal));
}

/// <summary>Every page and its address. What a person may see or do is decided by the requests that a page sends.</summary>
internal static class PageList
{
    public static IReadOnlyList<MenuItem> Menu { get; } =
    [
        new("Market", "Overview", "/", typeof(ShowOverview), "/indices"),
        new("Market", "Instruments", "/instruments", typeof(ListInstruments), "/instrument"),
        new("Market", "Reviews", "/reviews", typeof(ShowReviewCalendar)),
        new("Market", "Rule books", "/rules", typeof(ShowRules)),
        new("Operations", "Actions", "/actions", typeof(ListActions), "/action", "/reassess"),
        new("Operations", "Messages", "/proposals", typeof(ListProposals)),
        new("Operations", "Upload files", "/upload", typeof(Import)),
        new("Operations", "Close the day", "/close", typeof(Close), "/cease"),
        new("Operations", "Corrections", "/corrections", typeof(ShowCorrections), "/restate", "/retract", "/enter", "/withdraw"),
        new("Operations", "Approvals", "/approvals", typeof(ListChanges)),
        new("Audit", "Log", "/log", typeof(ListEvents)),
        new("Audit", "Doubts", "/doubts", typeof(ListDoubts)),
        new("Audit", "Verify", "/verify", typeof(Verify)),
        new("Audit", "Checkpoints", "/checkpoints", typeof(MakeCheckpoint)),
        new("Audit", "Complaints", "/complaints", typeof(ListComplaints), "/documents"),
        new("Audit", "Reconstruction", "/reconstruct", typeof(Reconstruct)),
    ];

    public static void Map(IEndpointRouteBuilder pages)
    {
        MapMarket(pages);
        MapOperations(pages);
        MapAudit(pages);
    }

    private static void MapMarket(IEndpointRouteBuilder pages)
    {
        pages.Page<OverviewPage>("/");
        pages.MapFallback("/{**path}", PageServer.Serve<NoPage>);
        pages.Page<SearchPage>("/search");
        pages.Page<RulesPage>("/rules");
        pages.Page<IndexPage>("/indices/{index}");
        pages.Page<IndexChart>("/indices/{index}/chart/{part:regex(^(series|marks)$)}");
        pages.Page<DayPage>("/indices/{index}/day");
        pages.Form<LivePage>("/indices/{index}/live");
        pages.Page<LiveChart>("/indices/{index}/live/levels");
        pages.MapGet("/indices/{index}/live/stream", LiveChart.Stream);
        pages.Page<JournalPage>("/indices/{index}/{journal:regex(^(levels|divisors|dividends)$)}");
        pages.Page<InstrumentsPage>("/instruments");
        pages.Page<InstrumentPage>("/instrument");
        pages.Page<InstrumentChart>("/instrument/chart/{part:regex(^(series|marks)$)}");
        pages.Page<ReviewsPage>("/reviews");
        pages.Form<ReviewPage>("/reviews/{family}");
    }

    private static void MapOperations(IEndpointRouteBuilder pages)
    {
        pages.Page<CalendarPage>("/actions");
        pages.Form<NewActionPage>("/actions/new/{type?}");
        pages.Form<ActionPage>("/action");
        pages.Form<ReassessPage>("/reassess");
        pages.Page<ProposalsPage>("/proposals");
        pages.Form<ProposalPage>("/proposals/{id}");
        pages.Form<UploadPage>("/upload");
        pages.Form<ClosePage>("/close");
        pages.Page<CorrectionsPage>("/corrections");
        pages.Form<EnterPage>("/enter/{kind}");
        pages.Form<WithdrawPage>("/withdraw");
        pages.Form<RestatePage>("/restate");
        pages.Form<RetractPage>("/retract");
        pages.Form<CeasePage>("/cease");
        pages.Form<ApprovalsPage>("/approvals");
        pages.Form<ApprovalPage>("/approvals/{number:long}");
    }

    private static void MapAudit(IEndpointRouteBuilder pages)
    {
        pages.Page<LogPage>("/log");
        pages.Page<EventPage>("/log/{number:long}");
        pages.Page<DoubtsPage>("/doubts");
        pages.Form<VerifyPage>("/verify");
        pages.Page<CheckpointsPage>("/checkpoints");
        pages.Form<ComplaintsPage>("/complaints");
        pages.Form<ComplaintPage>("/complaints/{number:long}");
        pages.Page<DocumentDownload>("/documents/{number:long}");
        pages.Page<ReconstructPage>("/reconstruct");
    }

    public static IEndpointConventionBuilder Form<TPage>(this IEndpointRouteBuilder pages, string pattern)
        where TPage : ConsolePage => pages.MapMethods(pattern, [HttpMethods.Get, HttpMethods.Post], PageServer.Serve<TPage>);

    private static void Page<TPage>(this IEndpointRouteBuilder pages, string pattern)
        where TPage : ConsolePage => pages.MapGet(pattern, PageServer.Serve<TPage>);
}
