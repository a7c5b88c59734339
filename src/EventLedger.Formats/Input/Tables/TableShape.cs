namespace EventLedger.Formats.Input;

internal sealed record TableColumn(string Name, CellType Type, bool Required);

/// <summary>One kind of table: the name of its file and its columns.</summary>
internal sealed record TableShape(string Name, FactKind Kind, IReadOnlyList<TableColumn> Columns)
{
    public static readonly TableShape Instruments = Of(
        "instruments",
        FactKind.Instrument,
        "instrument name currency market country",
        "isin ticker industry listed date kind continuous reference_market main_listing segment company holds earlier_listing sole_listing"
    );
    public static readonly TableShape Prices = Of("prices", FactKind.Close, "date instrument close", "volume");
    public static readonly TableShape Rates = Of("rates", FactKind.Rate, "date currency per_eur", "series");
    public static readonly TableShape Shares = Of("shares", FactKind.Shares, "date instrument shares");
    public static readonly TableShape FreeFloat = Of("free-float", FactKind.FreeFloat, "date instrument free_float");
    public static readonly TableShape Tax = Of("tax", FactKind.Tax, "date country withholding");
    public static readonly TableShape Actions = Of(
        "actions",
        FactKind.Action,
        "id type instrument ex_date",
        "amount currency eur_amount basis new held price other fraction fungible announced corrects pending"
    );

    /// <summary>The tables of the ledger's own.</summary>
    public static readonly IReadOnlyList<TableShape> All =
    [
        Instruments,
        Prices,
        Rates,
        Shares,
        FreeFloat,
        Tax,
        Of("holidays", FactKind.Holiday, "calendar date", "closes_at"),
        Actions,
        Of("launch", FactKind.Launch, "index date level", "net gross"),
        Of("composition", FactKind.Composition, "index date instrument shares", "free_float capping"),
        Of("holdings", FactKind.Shareholdings, "date instrument holder stake", "kind board_seat concert"),
        Of("eligibility", FactKind.Eligibility, "date family instrument decision", "staff assets head_office"),
    ];

    /// <summary>A download of cash dividends, which has no ids.</summary>
    public static readonly TableShape Dividends = Of("dividends", FactKind.Action, "ex_date instrument dividend", "currency");

    /// <summary>Someone else's index levels. They are compared, never recorded.</summary>
    public static readonly TableShape Levels = Of("levels", FactKind.Launch, "date", "index level net gross");

    /// <summary>An exchange's list of its shares. <c>traded</c> is the day of the last trade.</summary>
    public static readonly TableShape Listing = Of(
        "listing",
        FactKind.Instrument,
        "name isin market currency",
        "ticker date close volume traded"
    );

    public string Header => string.Join(',', Columns.Where(column => column.Required).Select(column => column.Name));

    /// <summary>The table that a name such as prices, Prices-2024 or free_float stands for.</summary>
    public static TableShape? Named(string name)
    {
        var words = name.ToLowerInvariant().Replace('_', '-').Replace(' ', '-');
        return All.FirstOrDefault(shape =>
            words.StartsWith(shape.Name, StringComparison.Ordinal) && !char.IsLetter(words.ElementAtOrDefault(shape.Name.Length))
        );
    }

    public IEnumerable<string> Missing(IReadOnlyDictionary<string, int> found) =>
        Columns.Where(column => column.Required && !found.ContainsKey(column.Name)).Select(column => column.Name);

    public TableColumn Column(string name) => Columns.First(column => column.Name == name);

    private static TableShape Of(string name, FactKind kind, string required, string optional = "") =>
        new(name, kind, [.. ColumnsOf(required, true), .. ColumnsOf(optional, false)]);

    private static IEnumerable<TableColumn> ColumnsOf(string names, bool required) =>
        names.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(name => new TableColumn(name, TypeOf(name), required));

    private static CellType TypeOf(string column) =>
        column switch
        {
            "date" or "listed" or "ex_date" or "announced" or "traded" => CellType.Date,
            "close" or "per_eur" or "shares" or "level" or "net" or "gross" => CellType.Number,
            "amount" or "eur_amount" or "new" or "held" or "price" or "dividend" => CellType.Number,
            "free_float" or "capping" or "withholding" or "fraction" => CellType.Fraction,
            "stake" or "staff" or "assets" or "head_office" => CellType.Fraction,
            "volume" => CellType.Volume,
            _ => CellType.Text,
        };
}
