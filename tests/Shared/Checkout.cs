namespace EventLedger.Testing;

internal static class Checkout
{
    /// <summary>The folder of the solution that the tests were built from.</summary>
    public static string Root { get; } = FindRoot(new(AppContext.BaseDirectory));

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "EventLedger.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
