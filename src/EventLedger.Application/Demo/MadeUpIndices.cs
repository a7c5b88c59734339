namespace EventLedger.Application.Demo;

internal static class MadeUpIndices
{
    public static void Launch(MadeUpMarket market, LocalDate day)
    {
        var files = market.Files;
        // The reviewed families are given no composition, and so select their own.
        foreach (var index in "AEX AMX ASCX AEXAT AETAW BELM BELS EU500 EZ300 PX1 AAX BELAS PAX SAMPLE".Split(' '))
            files.Row("launch", index, day, 1000);
        if (market.Companies.Any(company => company.Venue.Market == "XLIS"))
            files.Row("launch", "BVL", day, 1000);
        files.Row("launch", "BEL20", day, 4000);
        files.Row("launch", "AEXDI", day, 0);
        files.Row("launch", "CACDI", day, 0);

        foreach (var company in market.Companies.Where(company => company.Venue == Venue.Paris).Take(40))
            files.Row("composition", "PX1", day, company.Id, company.Shares, Math.Round(company.FreeFloat * 20) / 20);
        foreach (var company in market.Companies.Take(15))
            files.Row("composition", "SAMPLE", day, company.Id, company.Shares, 1);
        files.Row("holidays", TradingCalendar.Dublin, new LocalDate(2018, 3, 2));
        files.Whole(
            "sample-index.toml",
            """
            # An index of your own. Its lines are in composition.csv, and its start is in launch.csv.
            code = "SAMPLE"
            name = "Sample 15, in dollars"
            corporate_actions = "europe"
            currency = "USD"
            weighting = "full"
            """
        );
        files.Whole(
            "bel-2024.toml",
            """
            # A change to a rule book names only the parameters that change.
            rule_book = "bel"
            version = "24-06"
            effective = 2024-06-01
            reason = "Lower velocity thresholds for the BEL 20"

            [parameters]
            BEL20.velocity.newcomer = "25%"
            BEL20.velocity.member = "15%"
            """
        );
        (string Holder, string Stake, string Kind)[] holders =
        [
            ("Imaginary Foundation", "22%", "investor"),
            ("Pretend Index Fund", "7%", "fund"),
            ("Staff share plan", "3%", "employees"),
            ("The board", "2.5%", "management"),
            ("Held in treasury", "1%", "treasury"),
        ];
        foreach (var (holder, stake, kind) in holders)
            files.Row("holdings", day, market.Companies[0].Id, holder, stake, kind, "no");
    }
}
