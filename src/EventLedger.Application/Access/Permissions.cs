using static EventLedger.Domain.Role;

namespace EventLedger.Application;

/// <summary>Who may send what through a server. A request that has no line here is refused to everyone.</summary>
public static class Permissions
{
    private static readonly Role[] Staff = [Operator, Approver, Auditor, Administrator];

    private static readonly Dictionary<Type, Clearance> ByRequest = new Clearance[]
    {
        // Reading, for a regulator too.
        ForAll<ListIndices>((query, _) => query) with
        {
            ByRow = true,
        },
        ForAll<ShowRules>((query, own) => query with { Within = own }),
        OfIndices<ListLevels>(query => query.Indices, (query, own) => query with { Indices = own }),
        OfIndices<ListSettlements>(query => query.Indices, (query, own) => query with { Indices = own }),
        OfIndices<ListIntraday>(query => query.Indices, (query, own) => query with { Indices = own }),
        OfIndex<ShowComposition>(query => query.Index),
        OfIndex<Explain>(query => query.Index),
        OfIndex<ShowClose>(query => query.Index),
        OfIndex<ListMarks>(query => query.Index),
        OfIndices<ShowOverview>(query => query.Indices, (query, own) => query with { Indices = own }),
        ForAll<ShowMoment>((query, _) => query),
        OfIndex<ListDivisors>(query => query.Index),
        OfIndex<ListDividends>(query => query.Index),
        OfIndex<Compare>(query => query.Index),
        OfIndex<Reconstruct>(query => query.Index),
        ForAll<MakeCheckpoint>((query, _) => query),
        ForAll<ShowKey>((query, _) => query),
        OfIndex<DailyFile>(query => query.Index),
        ForAll<ListComplaints>((query, own) => query.Index is null || IsAmong(own, query.Index) ? query : null) with
        {
            ByRow = true,
        },
        // Reading across indices.
        For<ListChanges>(Staff),
        For<ShowChange>(Staff),
        For<ShowComplaint>(Staff),
        For<ListDocuments>(Staff),
        For<GetDocument>(Staff),
        For<ShowStatus>(Staff),
        For<Diff>(Staff),
        For<ShowCorrections>(Staff),
        For<ShowAction>(Staff),
        For<ShowInstrument>(Staff),
        For<ListEvents>(Staff),
        For<ShowEvent>(Staff),
        For<ListInstruments>(Staff),
        For<ListPrices>(Staff),
        For<ShowHistory>(Staff),
        For<ShowFreeFloat>(Staff),
        For<ListActions>(Staff),
        For<ShowReviewCalendar>(Staff),
        For<ProposeReview>(Staff),
        For<ShowComingComposition>(Staff),
        For<Backtest>(Staff),
        For<Verify>(Staff),
        For<Export>(Staff),
        For<ReadLog>(Staff),
        For<ListProposals>(Staff),
        For<ShowProposal>(Staff),
        For<ListDoubts>(Staff),
        For<ShowCheckPolicy>(Staff),
        For<ListAccess>(Auditor, Administrator),
        // Writing.
        For<Import>(Operator),
        For<EnterFact>(Operator),
        For<Withdraw>(Operator),
        For<EnterAction>(Operator),
        For<AmendAction>(Operator),
        For<RuleOnLateAction>(Operator),
        For<Reassess>(Operator),
        For<Close>(Operator),
        For<PlayTrades>(Operator),
        For<ControlPublication>(Operator),
        For<Restate>(Operator),
        For<Retract>(Operator),
        For<Cease>(Operator),
        For<OverrideReview>(Operator),
        For<ApproveReview>(Operator, Approver),
        For<Approve>(Approver),
        For<Reject>(Operator, Approver),
        For<RecordComplaint>(Operator, Approver),
        For<InvestigateComplaint>(Operator, Approver),
        For<ResolveComplaint>(Operator, Approver),
        For<AttachDocument>(Operator, Approver),
        For<ConfirmProposal>(Operator),
        For<RejectProposal>(Operator),
        // Running the service.
        For<SetFourEyes>(Administrator),
        For<SetCheckPolicy>(Administrator),
        For<GrantAccess>(Administrator),
        For<RevokeAccess>(Administrator),
        For<IssueApiKey>(Administrator),
        For<RevokeApiKey>(Administrator),
        For<Rebuild>(Administrator),
    }.ToDictionary(clearance => clearance.Request);

    public static IReadOnlyList<Role> RolesFor(Type request) => ByRequest.GetValueOrDefault(request)?.Roles ?? [];

    /// <summary>Why no request of that type is open to them. Null if some are.</summary>
    public static Problem? Bar(this AccessGranted person, Type request) =>
        RolesFor(request) switch
        {
            [] => new("That cannot be done through a server", "Use the command line"),
            var roles when roles.Any(person.Roles.Contains) => null,
            var roles => new(
                $"{AccessText.Of(person)}, and this takes the role of {string.Join(" or ", roles.Select(Words.Word))}",
                "Ask an administrator for it"
            ),
        };

    public static Outcome<Permit> Permit(this AccessGranted person, ILedgerRequest request)
    {
        if (person.Bar(request.GetType()) is { } bar)
            return bar;
        if (!person.Roles.Contains(Regulator))
            return new Permit(request);
        var clearance = ByRequest[request.GetType()];
        return clearance.Confine(request, person.Indices) is { } confined
            ? new Permit(confined, clearance.ByRow ? person.Indices : null)
            : new Problem(
                $"{AccessText.Of(person)}, and may read no other index",
                "Name one of those, or ask an administrator",
                "index"
            );
    }

    private static Clearance For<T>(params Role[] roles)
        where T : ILedgerRequest => new(typeof(T), roles);

    private static Clearance ForAll<T>(Func<T, IReadOnlyList<string>, T?> confine)
        where T : class, ILedgerRequest =>
        new(typeof(T), [.. Staff, Regulator]) { Confine = (request, own) => confine((T)request, own) };

    private static Clearance OfIndex<T>(Func<T, string?> index)
        where T : class, ILedgerRequest => ForAll<T>((query, own) => IsAmong(own, index(query)) ? query : null);

    /// <param name="narrow">To name no index is to ask for all, which for a regulator are their own.</param>
    private static Clearance OfIndices<T>(Func<T, IReadOnlyList<string>> indices, Func<T, IReadOnlyList<string>, T> narrow)
        where T : class, ILedgerRequest =>
        ForAll<T>(
            (query, own) =>
                own.Count == 0 ? null
                : indices(query).Count == 0 ? narrow(query, own)
                : indices(query).All(code => IsAmong(own, code)) ? query
                : null
        );

    private static bool IsAmong(IReadOnlyList<string> own, string? code) =>
        code is not null && own.Contains(code.ToUpperInvariant());
}
