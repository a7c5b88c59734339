namespace EventLedger.Formats.Input;

/// <summary>One fact typed on the command line or in a form, with the columns of its file. Dates are ISO; the mark is a point.</summary>
public static class FactEntry
{
    public static IReadOnlyList<(string Name, bool Required)> Columns(FactKind kind) =>
        [.. ShapeOf(kind).Columns.Select(column => (column.Name, column.Required))];

    public static Outcome<IFact> Parse(FactKind kind, IReadOnlyDictionary<string, string> fields)
    {
        var shape = ShapeOf(kind);
        var names = shape.Columns.Select(column => column.Name).ToList();
        using var cells = new ListedRows([new(0, [.. names.Select(name => fields.GetValueOrDefault(name) ?? "")])]);
        cells.MoveNext();
        var row = new Row(cells, shape, new(null, []) { IsoOnly = true }, new(DecimalMark.Point, []) { NoThousands = true });
        var fact = FactRows.Read(kind, row.Start(new(names.Index().ToDictionary(name => name.Item, name => name.Index))));
        List<Problem> problems =
        [
            .. fields
                .Keys.Except(names)
                .Order(StringComparer.Ordinal)
                .Select(name => new Problem("There is no such field", $"Use {string.Join(", ", names)}", name)),
            .. row.ProblemsWith(fact.Problems()),
        ];
        return problems.Count > 0 ? new Refusal(problems) : Accepted(fact);
    }

    /// <summary>The fields that <see cref="Parse"/> turns into this fact. Those that have no value are left out.</summary>
    public static IReadOnlyDictionary<string, string> Fields(IFact fact)
    {
        object?[] values = fact switch
        {
            InstrumentProfile profile => Values(profile),
            ClosingPrice price => [price.Date, price.Instrument, price.Close, price.Volume],
            ExchangeRate rate => [rate.Date, rate.Currency.ToString(), rate.PerEur, rate.Series.Word()],
            ShareCount count => [count.Date, count.Instrument, count.Shares],
            FreeFloatNotice notice => [notice.Date, notice.Instrument, notice.FreeFloat],
            WithholdingRate tax => [tax.Date, tax.Country, tax.Withholding],
            Holiday holiday => [holiday.Calendar, holiday.Date, holiday.ClosesAt?.Iso()],
            CorporateAction action => [action.Id, action.Type.Word(), action.Instrument, action.ExDate],
            Launch launch => [launch.Index, launch.Date, launch.Level, launch.Net, launch.Gross],
            EligibilityDecision d => [d.Date, d.Family, d.Instrument, d.Decision.Word(), d.Staff, d.Assets, d.HeadOffice],
            _ => throw new ArgumentException("This kind of fact is not entered singly.", nameof(fact)),
        };
        return ShapeOf(fact.Key().Kind)
            .Columns.Zip(values, (column, value) => (column.Name, Value: Reports.ReportWriter.Plain(value)))
            .Where(field => field.Value.Length > 0)
            .Concat(fact is CorporateAction terms ? ActionTerms.Given(terms) : [])
            .ToDictionary();
    }

    // A conversion cannot start from an interface, so this one starts from a type parameter.
    private static Outcome<T> Accepted<T>(T value)
        where T : notnull => value;

    private static object?[] Values(InstrumentProfile profile) =>
        [
            profile.Instrument,
            profile.Name,
            profile.Currency.ToString(),
            profile.Market,
            profile.Country,
            profile.Isin,
            profile.Ticker,
            profile.Industry,
            profile.Listed,
            profile.Date,
            profile.Kind.Word(),
            profile.Continuous,
            profile.ReferenceMarket,
            profile.MainListing,
            profile.Segment?.Word(),
            profile.Company,
            profile.Holds,
            profile.EarlierListing,
            profile.SoleListing,
        ];

    private static TableShape ShapeOf(FactKind kind) =>
        TableShape.All.FirstOrDefault(shape => shape.Kind == kind && kind is not (FactKind.Composition or FactKind.Shareholdings))
        ?? throw new ArgumentOutOfRangeException(nameof(kind), kind, "This kind of fact is not entered singly.");
}
