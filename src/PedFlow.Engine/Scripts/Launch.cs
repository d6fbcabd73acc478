using System.ComponentModel;
using PedFlow.Engine.Kinds;

namespace PedFlow.Engine.Scripts;

/// <summary>A program that is to be started.</summary>
/// <param name="Program">Its full path.</param>
/// <param name="Command">Its name as the user wrote it, and then its arguments.</param>
/// <param name="Folder">Where it runs.</param>
/// <param name="UsersVariables">What the user adds to its environment.</param>
internal sealed record Launch(
    string Program, IReadOnlyList<string> Command, string Folder, IEnumerable<KeyValuePair<string, string>>? UsersVariables)
{
    private const int NoSuchFile = 2, NotExecutable = 8, TextFileBusy = 26;

    /// <summary>A variable that its descendants inherit, so that they can be found after their parent has ended.</summary>
    public KeyValuePair<string, string> Mark { get; } = new("PEDFLOW_COMMAND", Guid.NewGuid().ToString("N"));

    /// <summary>All that is added to its environment. Of two with one name, the later counts.</summary>
    public KeyValuePair<string, string>[] Variables => [.. UsersVariables ?? [], Mark, new("PWD", Folder)];

    /// <exception cref="StageFailedException">It cannot be started.</exception>
    public ChildProcess Start() => SpawnedProcess.IsAvailable ? Try(() => new SpawnedProcess(this)) : StartPortably();

    /// <inheritdoc cref="Start"/>
    public PortableProcess StartPortably() => Try(() => new PortableProcess(this));

    private T Try<T>(Func<T> start)
    {
        // A script that was just copied stays busy while another thread's new process still holds its descriptor.
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                return start();
            }
            catch (Win32Exception error) when (error.NativeErrorCode == TextFileBusy && attempt < 100)
            {
                Thread.Sleep(attempt);
            }
            catch (Win32Exception error)
            {
                // The file is there, so what the system misses is its interpreter.
                string cause = error.NativeErrorCode is NoSuchFile or NotExecutable && !OperatingSystem.IsWindows()
                    ? "a script must start with a #! line that names an installed program, and have LF line endings, not CRLF"
                    : new Win32Exception(error.NativeErrorCode).Message;
                throw new StageFailedException($"cannot start {Json.Quote(Command[0])}: {cause}.", error);
            }
        }
    }
}
