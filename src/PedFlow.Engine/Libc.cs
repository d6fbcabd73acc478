using System.Runtime.InteropServices;

namespace PedFlow.Engine;

/// <summary>Linux's own calls for reading, for the few places where .NET's way costs a large graph too much.</summary>
internal static partial class Libc
{
    public const string Library = "libc";
    public const int CloseOnExec = 0x80000, NoWaiting = 0x800;

    [LibraryImport(Library, EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Open(string path, int flags);

    [LibraryImport(Library, EntryPoint = "read")]
    public static partial nint Read(int descriptor, Span<byte> buffer, nint count);

    [LibraryImport(Library, EntryPoint = "close")]
    public static partial void Close(int descriptor);
}
