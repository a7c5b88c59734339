using System.Globalization;
using EventLedger.Simulation.Model;

namespace EventLedger.Simulation;

/// <summary>Facts on their way, as files for the ledger and as changes to the model.</summary>
internal sealed class Delivery
{
    private readonly Dictionary<string, List<string>> files = [];
    private readonly List<Action<Known>> changes = [];

    public IEnumerable<(string Name, string Text)> Files => files.Select(file => (file.Key, string.Join('\n', file.Value)));

    public static string Text(object? value) =>
        value is DateOnly day
            ? day.ToString("O", CultureInfo.InvariantCulture)
            : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";

    public static LocalDate Local(DateOnly day) => LocalDate.FromDateOnly(day);

    public override string ToString() =>
        string.Join(' ', files.Select(file => $"{file.Key}: {string.Join(' ', file.Value).Replace('\n', ' ')}"));

    public void Tell(Known known) => changes.ForEach(change => change(known));

    /// <param name="table">For a rate, its series.</param>
    public Delivery Add(string table, string subject, DateOnly day, decimal value)
    {
        changes.Add(known => known.Of(table, subject)[day] = value);
        return table switch
        {
            "closing" or "reference" => Row("rates.csv", "date,currency,per_eur,series", day, subject, value, table),
            "tax" => Row("tax.csv", "date,country,withholding", day, subject, value),
            "prices" => Row("prices.csv", "date,instrument,close", day, subject, value),
            _ => Row($"{table}.csv", $"date,instrument,{table.Replace('-', '_')}", day, subject, value),
        };
    }

    public Delivery Add(Share share, DateOnly day, Profile profile)
    {
        changes.Add(known =>
        {
            known.Shares[share.Id] = share;
            known.Profiles.TryAdd(share.Id, []);
            known.Profiles[share.Id][day] = profile;
        });
        return Row(
            "instruments.csv",
            "date,instrument,name,currency,market,kind,country,industry",
            day,
            share.Id,
            $"Share {share.Id}",
            share.Currency,
            share.Market,
            share.Kind,
            profile.Country,
            $"{profile.Industry}101010"
        );
    }

    public Delivery Holiday(string calendar, DateOnly day)
    {
        changes.Add(known => known.Holidays.Add((calendar, day)));
        return Row("holidays.csv", "calendar,date", calendar, day);
    }

    public Delivery Add(Notice one)
    {
        changes.Add(known => known.Notices[one.Id] = one);
        return Row(
            "actions.csv",
            "id,type,instrument,ex_date,amount,currency,eur_amount,basis,new,held,price,other,fraction,fungible,announced,corrects",
            [
                one.Id,
                one.Type,
                one.Instrument,
                one.ExDate,
                one.Amount,
                one.Currency,
                one.EurAmount,
                one.PerShareAfter ? "after" : null,
                one.New,
                one.Held,
                one.Price,
                one.Other,
                one.Part,
                one.NotFungible ? "no" : null,
                one.Announced,
                one.Corrects,
            ]
        );
    }

    public Delivery Add(
        string index,
        DateOnly day,
        List<(string Instrument, decimal Shares, decimal FreeFloat, decimal Capping)> lines
    )
    {
        changes.Add(known =>
            known.Compositions[(index, day)] = lines.ConvertAll(line => new Weight(
                line.Instrument,
                line.Shares,
                line.FreeFloat,
                line.Capping
            ))
        );
        lines.ForEach(line =>
            Row(
                "composition.csv",
                "index,date,instrument,shares,free_float,capping",
                index,
                day,
                line.Instrument,
                line.Shares,
                line.FreeFloat,
                line.Capping
            )
        );
        return this;
    }

    public Delivery Row(string file, string header, params object?[] cells)
    {
        if (!files.TryGetValue(file, out var rows))
            files[file] = rows = [header];
        rows.Add(string.Join(',', cells.Select(Text)));
        return this;
    }
}
