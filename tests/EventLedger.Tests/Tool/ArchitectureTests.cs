using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace EventLedger.Tests.Tool;

/// <summary>The arrows of docs/architecture.md, read from what each compiled assembly refers to.</summary>
public sealed class ArchitectureTests
{
    private static T Read<T>(string project, Func<MetadataReader, T> read)
    {
        using var image = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, $"EventLedger.{project}.dll")));
        return read(image.GetMetadataReader());
    }

    private static List<string> Assemblies(string project) =>
        Read(project, metadata =>
            metadata.AssemblyReferences.Select(handle => metadata.GetString(metadata.GetAssemblyReference(handle).Name)).ToList()
        );

    /// <summary>Such as System.IO.File.Exists.</summary>
    private static List<string> Members(string project) =>
        Read(project, metadata =>
            (
                from member in metadata.MemberReferences.Select(metadata.GetMemberReference)
                where member.Parent.Kind == HandleKind.TypeReference
                let type = metadata.GetTypeReference((TypeReferenceHandle)member.Parent)
                select $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}.{metadata.GetString(member.Name)}"
            ).ToList()
        );

    private static List<string> Impurities(string project)
    {
        string[] impure =
        [
            "System.IO.File",
            "System.IO.Directory",
            "System.Net.",
            "System.Console.",
            "System.Random.",
            "System.DateTime",
            "System.TimeZoneInfo.",
            "System.TimeProvider.",
            "System.Environment.GetEnv",
            "System.Globalization.CultureInfo.get_Current",
            "NodaTime.SystemClock.",
            "NodaTime.IClock.",
            "NodaTime.IDateTimeZoneProvider.GetSystemDefault",
            "System.Double.",
            "System.Single.",
            "System.Math.Pow",
        ];
        return Members(project).FindAll(member => impure.Any(start => member.StartsWith(start, StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("Domain", "")]
    [InlineData("Methodology", "Domain")]
    [InlineData("Projections", "Domain Methodology")]
    [InlineData("Log", "Domain")]
    [InlineData("Log.Sqlite", "Domain Log")]
    [InlineData("Log.Marten", "Domain Log")]
    [InlineData("Formats", "Domain")]
    [InlineData("Application", "Domain Methodology Projections Log Formats")]
    public void A_project_refers_only_to_those_below_it(string project, string allowed) =>
        Assert.Empty(
            Assemblies(project)
                .Where(name => name.StartsWith("EventLedger.", StringComparison.Ordinal))
                .Except(allowed.Split(' ').Select(name => $"EventLedger.{name}"))
        );

    [Theory]
    [InlineData("Domain")]
    [InlineData("Methodology")]
    [InlineData("Projections")]
    public void The_core_uses_only_NodaTime_and_reads_no_file_clock_culture_or_time_zone(string project)
    {
        Assert.Equal(["NodaTime"], Assemblies(project).Where(name => name.Split('.')[0] is not ("System" or "EventLedger")));
        Assert.Empty(Impurities(project));
    }

    [Fact]
    public void That_check_does_see_a_clock() => Assert.Contains("NodaTime.SystemClock.get_Instance", Impurities("Cli"));

    [Theory]
    [InlineData("Cli")]
    [InlineData("Web")]
    public void The_ways_in_hold_no_rule(string project)
    {
        Assert.DoesNotContain("EventLedger.Methodology", Assemblies(project));
        Assert.DoesNotContain(Members(project), member =>
            member.StartsWith("EventLedger.Projections.", StringComparison.Ordinal)
        );
    }
}
