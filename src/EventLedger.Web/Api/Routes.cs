namespace EventLedger.Web;

/// <summary>Every request of the command line, and where the API offers it. Who may send it is in <see cref="Permissions"/>.</summary>
internal static class Routes
{
    public static IReadOnlyList<ApiRoute> All { get; } =
    [
        .. Tagged(
            "Levels",
            Get<ListIndices>("/indices", "The ledger's indices, and the built-in ones").WithoutViews(),
            Get<ListLevels>("/indices/{code}/levels", "An index's price, net and gross levels, and its divisor"),
            Get<ListLevels>("/levels", "The levels of several indices"),
            Get<ShowComposition>("/indices/{code}/composition", "The lines behind a close"),
            Get<Explain>("/indices/{code}/explanation", "How one level came about, from the close before"),
            Get<ListDivisors>("/indices/{code}/divisors", "Every change of the divisor, with its event and clause"),
            Get<ListDividends>("/indices/{code}/dividends", "Each company's part in the dividend points"),
            Get<DailyFile>("/indices/{code}/daily", "The lines and the divisor at a close, and at the next opening")
                .WithoutViews(),
            Get<ListSettlements>("/settlements", "The December settlement values of the dividend point indices"),
            Get<Diff>("/differences", "The levels that changed between two points of knowledge"),
            Post<Compare>("/indices/{code}/comparison", "Reconcile an index with someone else's levels")
        ),
        .. Tagged(
            "Facts",
            Post<Import>("/imports", "Record the facts in files, all or nothing"),
            Post<EnterFact>("/facts/{kind}", "Record one fact without a file"),
            Post<Withdraw>("/facts/{kind}/withdrawal", "Take a recorded fact back"),
            Get<ListInstruments>("/instruments", "The instruments").WithoutViews(),
            Get<ListPrices>("/instruments/{instrument}/prices", "An instrument's recorded closes"),
            Get<ShowHistory>("/instruments/{instrument}/history", "What happened to an instrument, and in which indices"),
            Get<ShowFreeFloat>("/instruments/{instrument}/free-float", "How its free float comes about")
        ),
        .. Tagged(
            "Corporate actions",
            Get<ListActions>("/actions", "What goes ex after the last close, or in any period"),
            Post<EnterAction>("/actions", "Enter a corporate action"),
            Post<AmendAction>("/actions/{id}/amendment", "Change an action's terms or ex-date"),
            Post<Withdraw>("/actions/{subject}/withdrawal", "Take an action back, by its id")
                .With("kind", FactKind.Action)
                .With("date", value: null),
            Post<RuleOnLateAction>("/actions/{id}/ruling", "Choose what becomes of a late action"),
            Post<Reassess>("/instruments/{instrument}/reassessment", "Keep a suspended line until a day"),
            Get<ListProposals>("/proposals", "The actions that messages propose").WithoutViews(),
            Get<ShowProposal>("/proposals/{id}", "One proposal, and the messages behind it").WithoutViews(),
            Post<ConfirmProposal>("/proposals/{id}/confirmation", "Record a proposal as an action"),
            Post<RejectProposal>("/proposals/{id}/rejection", "Turn a proposal down")
        ),
        .. Tagged(
            "Publishing",
            Post<Close>("/close", "Calculate and publish every trading day that is not closed yet"),
            Post<Restate>("/restatements", "Make the corrected figures official"),
            Post<Retract>("/indices/{code}/retraction", "Take back the family's levels from a day on"),
            Post<Cease>("/indices/{code}/cessation", "End an index after a day's close"),
            Get<ListDoubts>("/doubts", "What the checks of the inputs have found").WithoutViews(),
            Get<ShowCheckPolicy>("/checks", "The checks, and which of them stop a close").WithoutViews(),
            Post<SetCheckPolicy>("/checks", "Change the checks")
        ),
        .. Tagged(
            IntradaySetup.Tag,
            Get<ListIntraday>("/intraday/levels", "A day's intraday levels, as they were published").WithoutViews(),
            Post<ControlPublication>(
                "/intraday/decisions",
                "Delay the opening, suspend publication, mark levels as indicative, or resume"
            )
        ),
        .. Tagged(
            "Four eyes",
            Get<ListChanges>("/changes", "The changes that wait for a second person").WithoutViews(),
            Get<ShowChange>("/changes/{change}", "Everything that one change would record").WithoutViews(),
            Post<Approve>("/changes/{change}/approval", "Give effect to someone else's change"),
            Post<Reject>("/changes/{change}/rejection", "Turn a change down, or take your own back"),
            Post<SetFourEyes>("/four-eyes", "Turn the need for a second person on or off")
        ),
        .. Tagged(
            "Complaints and documents",
            Get<ListComplaints>("/complaints", "The complaints about the levels of a period").WithoutViews(),
            Post<RecordComplaint>("/complaints", "Record a complaint about a level"),
            Get<ShowComplaint>("/complaints/{complaint}", "One complaint's file").WithoutViews(),
            Post<InvestigateComplaint>(
                "/complaints/{complaint}/investigation",
                "Record the findings of someone who had no part in the level"
            ),
            Post<ResolveComplaint>("/complaints/{complaint}/resolution", "Close a complaint that has been investigated"),
            Get<ListDocuments>("/documents", "The documents on record").WithoutViews(),
            Post<AttachDocument>("/documents", "Put a letter, minutes or other paper on record"),
            Get<GetDocument>("/documents/{document}", "A document's content")
                .WithoutViews()
                .Sends("application/octet-stream", report => System.IO.Path.GetFileName((string)report.Field("name")!))
        ),
        .. Tagged(
            "Reviews and rules",
            Get<ShowReviewCalendar>("/reviews", "The cut-off, announcement, weighting and effective dates").WithoutViews(),
            Get<ProposeReview>("/reviews/{family}/proposal", "What the rule book makes of a review, and why").WithoutViews(),
            Post<OverrideReview>("/reviews/{family}/inclusions", "Put a company in an index, against the rule book"),
            Post<OverrideReview>("/reviews/{family}/exclusions", "Leave a company out, against the rule book")
                .With("index", value: null),
            Post<ApproveReview>("/reviews/{family}/approval", "Record the selection, and the weights once they are known"),
            Get<ShowComingComposition>("/indices/{code}/coming-composition", "The approved coming lines").WithoutViews(),
            Get<ShowRules>("/rules", "The rule books' versions, or one book's parameters").WithoutViews(),
            Post<Backtest>("/backtest", "Run a changed rule book over the recorded history, and write nothing").WithoutViews()
        ),
        .. Tagged(
            "Audit",
            Get<ShowStatus>("/status", "The log's position and root, the last closes, and what needs attention"),
            Get<ListEvents>("/events", "The latest events that pass the filters").WithoutViews(),
            Get<ShowEvent>("/events/{position}", "One event, exactly as it is stored").WithoutViews(),
            Post<Verify>("/verification", "Check every hash, and replay every published figure with no cache"),
            Get<Export>("/export", "The whole log as JSON Lines").WithoutViews().Sends(EventFeed.ContentType, _ => "log.jsonl"),
            Get<Reconstruct>("/indices/{code}/pack", "A signed pack from which someone else can check a period's levels")
                .WithoutViews()
                .Sends("application/zip", report => $"{report.Field("index")}-pack.zip"),
            Get<MakeCheckpoint>("/checkpoint", "The log's size and root, signed").WithoutViews(),
            Get<ShowKey>("/signing-key", "The public key that checks checkpoints and packs")
        ),
        .. Tagged(
            "Administration",
            Get<ListAccess>("/access", "The people who may get in, and their keys").WithoutViews(),
            Post<GrantAccess>("/access/people/{person}/grant", "State all of a person's roles"),
            Post<RevokeAccess>("/access/people/{person}/revocation", "End a person's grant and all their keys"),
            Post<IssueApiKey>("/access/people/{person}/keys", "Make an API key, and show it once"),
            Post<RevokeApiKey>("/access/keys/{id}/revocation", "End one key at once"),
            Post<Rebuild>("/rebuild", "Remake every cache and read model from the log")
        ),
    ];

    /// <summary>The requests that have no line above, and why.</summary>
    public static IReadOnlyDictionary<Type, string> Elsewhere { get; } =
        new Dictionary<Type, string>
        {
            [typeof(Restore)] = "It needs an empty ledger, in which nobody has a grant",
            [typeof(Backup)] = "It writes a file on the machine that runs it; a server offers the export",
            [typeof(BuildDemo)] = "It needs an empty ledger too",
            [typeof(WriteDemoFiles)] = "It writes to a folder of the machine that runs it",
            [typeof(PlayDemoDay)] = "It runs on a made-up clock",
            [typeof(PlayTrades)] = "It runs on the trades' clock; a server takes batches on its own",
            [typeof(RotateKey)] = "It changes a file on one machine, which every node must then be given",
            [typeof(ShowMoment)] = "It places a page in time",
            [typeof(ShowOverview)] = "It is the levels, laid out for a page",
            [typeof(ShowClose)] = "It is the explanation, laid out for a page",
            [typeof(ListMarks)] = "It is the divisors and the dividends, laid out for a chart",
            [typeof(ShowCorrections)] = "It is a dry run of a restatement, laid out for a page",
            [typeof(ShowAction)] = "It is one of the actions, laid out for a form",
            [typeof(ShowInstrument)] = "It is the history on one day, laid out for a page",
            [typeof(ReadLog)] = "The event feed sends it, once there is something to read",
        };

    private static ApiRoute Get<T>(string path, string summary)
        where T : ILedgerRequest => new(HttpMethods.Get, path, typeof(T), summary);

    private static ApiRoute Post<T>(string path, string summary)
        where T : ILedgerRequest => new(HttpMethods.Post, path, typeof(T), summary);

    private static IEnumerable<ApiRoute> Tagged(string tag, params ApiRoute[] routes) =>
        routes.Select(route => route with { Tag = tag });
}
