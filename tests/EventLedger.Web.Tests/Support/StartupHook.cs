/// <summary>The runtime calls this in a process whose DOTNET_STARTUP_HOOKS names this assembly. It lists what that process loaded.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Design",
    "MA0047",
    Justification = "The runtime looks for it outside any namespace."
)]
internal static class StartupHook
{
    public static void Initialize() =>
        AppDomain.CurrentDomain.ProcessExit += (_, _) =>
        {
            foreach (var assembly in AppDomain.CurrentDomain.GetAssemblies())
                Console.Error.WriteLine($"loaded {assembly.GetName().Name}");
        };
}
