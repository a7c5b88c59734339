using EventLedger.Testing;

namespace EventLedger.Formats.Tests;

/// <summary>Damaged files give sound facts or a refusal that names the file and a remedy. The seeds are fixed.</summary>
public sealed class FuzzTests
{
    private const int Rounds = 400;

    private static readonly string[] Splinters =
    [
        .. "\" , ; \t \n \r \0 . - / : < > & [ { = % e 0 9 é \uFEFF \uFFFF sep= N/A 1e999 0000-00-00 31/12/99".Split(' '),
        .. "99999999999999999999999999999 0.0000000000000000000000000001 -} {1: :16R:GENL \n:16S:CAOPTN\n date close".Split(' '),
    ];

    private static readonly Dictionary<string, byte[]> Seeds = new(
        SampleTable.All.Select(table => KeyValuePair.Create(table.Name + ".csv", Utf8(table.Text())))
    )
    {
        ["german.csv"] = Utf8(SampleTable.All[1].Text(';', "dd.MM.yy", ",", ".", language: 3)),
        ["wide.csv"] = Utf8("date,USD,GBP\n28 March 2024,1.1,0.8\n2 April 2024,N/A,0.9\n"),
        ["bare.txt"] = Utf8("A;02/04/24;10.10;10.90;10.00;10.50;700\nB;02/04/24;1;3;1;2;7\n"),
        ["euronext.csv"] = Utf8(DownloadTests.Euronext),
        ["A.csv"] = Utf8(DownloadTests.Yahoo),
        ["B.csv"] = Utf8("Date,Close,Dividends,Stock Splits\n2024-03-28 00:00:00+01:00,5.25,0.25,2.0\n"),
        ["stacked.csv"] = Utf8(DownloadTests.Stacked),
        ["list.csv"] = Utf8(DownloadTests.Listing),
        ["ecb.xml"] = Utf8(DownloadTests.EcbXml),
        ["top.toml"] = Utf8(EntryTests.Index + "markets = ['XAMS']\n"),
        ["change.toml"] = Utf8(
            "rule_book = 'bel'\nversion = 2\neffective = 2024-03-28\nreason = 'Why'\n[parameters]\nb = { c = 1.5 }"
        ),
        ["book.xlsx"] = Workbook(("S", SampleTable.All[1].Cells)),
        ["packed.zip"] = Zip(("p.csv", Utf8(SampleTable.All[1].Text()))),
        ["two.fin"] = Utf8(
            MessageTests.Dividend
                + Notices.Mt564("RHTS", "92D::RTUN//1,/1,", Notices.Option("92D::NEWO//2,/7, 90B::PRPP//ACTU/EUR6,6"))
        ),
        ["seev.xml"] = Utf8(MessageTests.XmlDividend),
    };

    public static TheoryData<string> Names => [.. Seeds.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_damaged_file_gives_a_result_or_a_refusal(string name)
    {
        var (random, refused) = (new Random(name.Sum(c => c)), 0);
        for (var round = 0; round < Rounds; round++)
        {
            var bytes = name == "book.xlsx" ? WithDamagedPart(Seeds[name], random) : Damaged(Seeds[name], random);
            var delivery = Read(name, bytes);
            var series = LevelSeries.Read(FileOf(name, bytes), new());

            Assert.All(delivery.Problems.Concat(series.Refusal?.Problems ?? []), problem =>
                Assert.True(problem.Origin?.File.StartsWith(name, StringComparison.Ordinal) == true && problem.Remedy.Length > 0)
            );
            if (delivery.Problems.Count > 0)
                refused++;
            else
                Assert.Empty(delivery.Facts().SelectMany(fact => fact.Problems()));
        }
        Assert.InRange(refused, 1, Rounds - 1);
    }

    private static byte[] WithDamagedPart(byte[] book, Random random)
    {
        var parts = Unzip(book);
        var victim = random.Next(parts.Count);
        return Zip(parts.Select((part, at) => (part.Name, at == victim ? Damaged(Utf8(part.Text), random) : Utf8(part.Text))));
    }

    private static byte[] Damaged(byte[] bytes, Random random)
    {
        for (var cuts = random.Next(1, 4); cuts > 0 && bytes.Length > 0; cuts--)
        {
            var at = random.Next(bytes.Length);
            var end = Math.Min(bytes.Length, at + random.Next(1, 12));
            bytes = random.Next(9) switch
            {
                0 => bytes[..at],
                1 => [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]],
                2 or 3 => [.. bytes[..at], .. bytes[end..]],
                4 => [.. bytes[..end], .. bytes[at..]],
                5 => [.. bytes[..at], .. Utf8(Splinters[random.Next(Splinters.Length)]), .. bytes[end..]],
                _ => [.. bytes[..at], .. Utf8(Splinters[random.Next(Splinters.Length)]), .. bytes[at..]],
            };
        }
        return bytes;
    }
}
