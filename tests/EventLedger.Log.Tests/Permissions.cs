using System.Runtime.InteropServices;
using static System.IO.UnixFileMode;

namespace EventLedger.Log.Tests;

/// <summary>Sets who may write to some paths, for a while. Root may write anything, so there this thread acts as another user.</summary>
internal sealed class Permissions : IDisposable
{
    private const uint Nobody = 65534;
    private const UnixFileMode Readable = UserRead | UserExecute | GroupRead | GroupExecute | OtherRead | OtherExecute;

    private readonly (string Path, bool Writable)[] paths;

    public Permissions(params (string Path, bool Writable)[] paths)
    {
        this.paths = paths;
        Array.ForEach(paths, path => Set(path.Path, path.Writable));
        ActAs(Nobody);
    }

    public void Dispose()
    {
        ActAs(0);
        Array.ForEach(paths, path => Set(path.Path, writable: true));
    }

    private static void Set(string path, bool writable)
    {
        if (OperatingSystem.IsWindows())
            Assert.Skip("This test sets Unix permissions.");
        else
            File.SetUnixFileMode(path, writable ? Readable | UserWrite | GroupWrite | OtherWrite : Readable);
    }

    private static void ActAs(uint user)
    {
        if (OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess)
            _ = SetFileSystemUser(user);
    }

    [DllImport("libc", EntryPoint = "setfsuid")]
    private static extern int SetFileSystemUser(uint user);
}
