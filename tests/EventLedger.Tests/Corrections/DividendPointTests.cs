namespace EventLedger.Tests.Corrections;

/// <summary>The CAC 40 holds 100 each of A and B at 100 over a divisor of 20, so a euro of dividend is 5 points. It settles on 20 December 2024.</summary>
public sealed class DividendPointTests : IDisposable
{
    private readonly Desk desk = new();

    public DividendPointTests()
    {
        desk.Import(
            ("instruments.csv", "instrument,name,currency,market,country\nA,Share A,EUR,XPAR,FR\nB,Share B,EUR,XPAR,FR"),
            ("tax.csv", "date,country,withholding\n2020-01-01,FR,25%"),
            ("launch.csv", "index,date,level\nPX1,2024-12-16,1000\nCACDI,2024-12-16,100"),
            ("composition.csv", "index,date,instrument,shares\nPX1,2024-12-16,A,100\nPX1,2024-12-16,B,100"),
            (
                "prices.csv",
                "date,instrument,close\n"
                    + string.Join(
                        '\n',
                        "16 17 18 19 20 23 24".Split(' ').Select(day => $"2024-12-{day},A,100\n2024-12-{day},B,100")
                    )
            ),
            (
                "actions.csv",
                """
                id,type,instrument,ex_date,amount,corrects
                D1,dividend,A,2024-12-17,2,
                D2,dividend,B,2024-12-17,1,
                X,special-dividend,B,2024-12-18,10,
                C1,dividend-correction,A,2024-12-19,3,D1
                C2,dividend-correction,A,2024-12-20,2.5,D1
                D3,dividend,B,2024-12-23,1.9,
                C3,dividend-correction,A,2024-12-24,9,D1
                """
            )
        );
        desk.Run("close");
    }

    public void Dispose() => desk.Dispose();

    private IEnumerable<string> Points(string options = "") => desk.Table($"levels CACDI {options}").Select(row => row["level"]);

    // A correction uses the divisor of the dividend's own day, 20. D3 uses the 19 that the special dividend left. C3 comes after the reset.
    [Fact]
    public void Points_add_up_take_corrections_and_restart_after_the_settlement() =>
        Assert.Equal(["100.00", "115.00", "115.00", "120.00", "117.50", "10.00", "10.00"], Points());

    [Fact]
    public void Each_company_has_its_part() =>
        Assert.Equal(
            ["D1 10", "D2 5", "C1 5", "C2 -2.5", "D3 10"],
            desk.Table("dividends CACDI").Select(row => row.Cells("action", "gross_points"))
        );

    [Fact]
    public void A_dividend_correction_leaves_the_return_indices_alone() =>
        Assert.Single(
            desk.Table("levels PX1 --from 2024-12-18 --to 2024-12-20").Select(row => row.Cells("net", "gross")).Distinct()
        );

    [Fact]
    public void Restating_the_underlying_restates_its_points_and_their_settlement()
    {
        string Settlement(string options = "") => Assert.Single(desk.Table($"settlements {options}")).ToString();
        desk.Run("action amend D2 --amount 2 --reason Mistyped");
        Assert.Equal(
            ("CACDI 2024 2024-12-20 117.50", "CACDI 2024 2024-12-20 122.50"),
            (Settlement(), Settlement("--view corrected"))
        );

        desk.Run("restate PX1 --from 2024-12-17 --reason Mistyped");

        Assert.Equal("CACDI 2024 2024-12-20 122.50", Settlement());
        Assert.Contains("settled at 122.50", desk.Run("explain CACDI --date 2024-12-23").Prose, StringComparison.Ordinal);
        desk.Run("verify");
    }
}
