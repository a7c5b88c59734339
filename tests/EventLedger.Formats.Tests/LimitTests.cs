using EventLedger.Testing;

namespace EventLedger.Formats.Tests;

public sealed class LimitTests
{
    private const string Header = "date,instrument,close\n";

    [Fact]
    public void A_file_past_the_limit_is_not_opened() =>
        DeliveryReader
            .Read([new("p.csv", Limits.FileBytes + 1, () => throw new InvalidOperationException())], new())
            .IsRefused("4 GiB");

    [Theory]
    [InlineData('x', Limits.LineLength + 1)]
    [InlineData('x', 20 * Limits.LineLength)]
    [InlineData(',', Limits.Columns)]
    public void A_row_has_a_length_and_a_width(char filler, int count) =>
        Read("p.csv", Header + new string(filler, count)).IsRefused("p.csv:2", "longer than");

    [Fact]
    public void A_zip_is_judged_by_the_size_that_it_states()
    {
        var zip = Zip(("p.csv", Utf8(Header)));
        var size = zip.AsSpan().IndexOf("PK\u0001\u0002"u8) + 24;
        BitConverter.GetBytes((int)Limits.UnzippedBytes + 1).CopyTo(zip, size);
        Read("p.zip", zip).IsRefused("256 MiB");

        BitConverter.GetBytes(5).CopyTo(zip, size);
        Read("p.zip", zip).IsRefused("damaged");
    }

    [Fact]
    public void A_zip_holds_a_limited_number_of_files_and_no_other_zip()
    {
        Read("p.zip", Zip(Enumerable.Range(0, Limits.ZipEntries + 1).Select(n => ($"{n.Plain()}.csv", Utf8(Header)))))
            .IsRefused("1000 files");
        Read("p.zip", Zip(("inner.zip", Zip(("p.csv", Utf8(Header)))))).IsRefused("another zip");
    }

    [Theory]
    [InlineData("Cube")]
    [InlineData("CorpActnNtfctn")]
    public void XML_has_a_depth(string name) =>
        Read("x.xml", string.Concat(Enumerable.Repeat($"<{name}>", 100_000))).IsRefused("nested more than 32");

    [Fact]
    public void An_entity_is_never_resolved()
    {
        var target = Path.GetTempFileName();
        File.WriteAllText(target, "DVCA");
        string[] entities = ["\"DVCA\"", $"SYSTEM \"{new Uri(target).AbsoluteUri}\""];
        foreach (var doctype in entities.Select(entity => $"<!DOCTYPE x [<!ENTITY e {entity}>]>"))
        {
            var book = Unzip(Workbook(("S", SampleTable.All[1].Cells)));

            Read("m.xml", doctype + Notices.Seev031("&e;")).IsRefused("DOCTYPE");
            Read("r.xml", DownloadTests.EcbXml.With("?>", "?>" + doctype)).IsRefused("DOCTYPE");
            Read("p.xlsx", Zip(book.Select(part => (part.Name, Utf8(part.Text.With("<worksheet", doctype + "<worksheet"))))))
                .IsRefused("DOCTYPE");
        }
        File.Delete(target);
    }

    [Fact]
    public void TOML_has_a_size_and_a_depth()
    {
        Read("x.toml", new string('#', Limits.TomlBytes + 1)).IsRefused("64 KiB");
        Read("x.toml", "a = " + new string('[', 30_000)).IsRefused("nested more than 32");
    }

    [Fact]
    public void Messages_have_a_size_and_a_depth()
    {
        Read("m.fin", Notices.Mt564("DVCA") + new string('\n', Limits.MessageFileBytes)).IsRefused("16 MiB");
        Read("m.fin", Notices.Mt564("DVCA", "70E::ADTX//" + new string('x', Limits.MessageLength)))
            .IsRefused("longer than 262144");
        Read("m.xml", Notices.Seev031("DVCA", new string(' ', Limits.MessageLength))).IsRefused("longer than 262144");
        Read("m.fin", Notices.Mt564("DVCA", string.Concat(Enumerable.Repeat("16R:X ", 40)))).IsRefused("nested more than 32");
    }

    [Fact]
    public void Problems_past_the_limit_are_counted()
    {
        var delivery = Read("p.csv", Header + string.Concat(Enumerable.Repeat("x,A,5\n", Limits.ProblemsListed + 7)));

        Assert.Equal(Limits.ProblemsListed + 1, delivery.Problems.Count);
        delivery.IsRefused("7 more");
    }
}
