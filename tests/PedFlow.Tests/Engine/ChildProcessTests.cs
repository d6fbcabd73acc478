using System.Text;
using PedFlow.Engine.Kinds;
using PedFlow.Engine.Scripts;
using PedFlow.Tests.EndToEnd;

namespace PedFlow.Tests.Engine;

/// <summary>Both ways to run a program must behave alike.</summary>
public abstract class ChildProcessTests : IDisposable
{
    private readonly Project project = new(pipeline: null);

    protected ChildProcessTests() => Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs a POSIX shell.");

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("true", null)]
    [InlineData("exit 255", "ended with exit code 255")]
    [InlineData("kill -KILL $$", "ended with exit code 137")]
    public void Its_exit_code_is_reported(string line, string? fault)
    {
        using var child = Shell(line);
        Assert.Equal(fault, child.Wait(null, Cancellation));
        Assert.False(child.LeftChildren);
    }

    [Fact]
    public void It_gets_its_folder_its_variables_and_an_empty_input()
    {
        using var child = Shell(
            """cat; echo "$A|$HOME|${PATH:+inherited}|$1" > out""", new("A", "1"), new("A", "ä=2"), new("HOME", ""));
        Assert.Null(child.Wait(null, Cancellation));
        Assert.Equal("ä=2||inherited|two wörds\n", project.Read("out"));
    }

    [Fact]
    public void A_log_that_overfills_the_pipe_arrives_whole()
    {
        using var child = Shell("head -c 300000 /dev/zero; head -c 200000 /dev/zero >&2");
        Assert.Null(child.Wait(null, Cancellation));
        Assert.Equal(500_000, child.Log.ToBytes().Length);
    }

    [Theory]
    [InlineData("wait")]
    [InlineData("exec >&- 2>&-; wait")]
    [InlineData("yes")]
    public void A_timeout_ends_it_and_its_children_whatever_it_prints(string rest)
    {
        using var child = Shell($"sleep 100 >/dev/null 2>&1 & echo $! > id; mv id started; {rest}");
        Project.WaitFor(() => File.Exists(project["started"]), "the shell to start");
        Assert.Equal("ran into its timeout of 0.1 s", child.Wait(0.1, Cancellation));
        Project.WaitFor(() => !Child.IsAlive(project.Read("started")), "its child to end");
    }

    [Fact]
    public void A_cancellation_ends_it()
    {
        using var child = Shell("echo $$ > id; mv id started; exec sleep 100");
        Project.WaitFor(() => File.Exists(project["started"]), "the shell to start");
        using var stop = new CancellationTokenSource(TimeSpan.FromMilliseconds(50));
        Assert.Throws<OperationCanceledException>(() => child.Wait(null, stop.Token));
        Assert.False(Child.IsAlive(project.Read("started")));
    }

    [Fact]
    public void Children_that_outlive_it_are_ended()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "They are found in /proc.");
        using var child = Shell("sleep 100 & echo $!");
        Assert.Null(child.Wait(null, Cancellation));
        Assert.True(child.LeftChildren);
        Project.WaitFor(() => !Child.IsAlive(Encoding.UTF8.GetString(child.Log.ToBytes())), "its child to end");
    }

    [Fact]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public void A_script_without_its_interpreter_is_explained()
    {
        project.Write("script", "#!/bin/sh\r\ntrue\r\n");
        File.SetUnixFileMode(project["script"], UnixFileMode.UserRead | UnixFileMode.UserExecute);
        var error = Assert.Throws<StageFailedException>(() => Start(new(project["script"], ["./script"], project.Folder, null)));
        Assert.StartsWith("cannot start \"./script\": a script must start with a #! line", error.Message);
    }

    public void Dispose()
    {
        project.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected abstract ChildProcess Start(Launch launch);

    private ChildProcess Shell(string line, params KeyValuePair<string, string>[] variables) =>
        Start(new("/bin/sh", ["sh", "-c", line, "sh", "two wörds"], project.Folder, variables));

    public sealed class Portable : ChildProcessTests
    {
        private protected override ChildProcess Start(Launch launch) => launch.StartPortably();
    }

    public sealed class Spawned : ChildProcessTests
    {
        public Spawned() => Assert.SkipUnless(SpawnedProcess.IsAvailable, "It needs Linux 5.3 and glibc 2.29.");

        [Fact]
        public void Output_and_errors_keep_their_order()
        {
            using var child = Shell("for n in $(seq 100); do echo out $n; echo error $n >&2; done");
            Assert.Null(child.Wait(null, Cancellation));
            Assert.Equal(
                string.Concat(Enumerable.Range(1, 100).Select(n => $"out {n}\nerror {n}\n")),
                Encoding.UTF8.GetString(child.Log.ToBytes()));
        }

        private protected override ChildProcess Start(Launch launch) => Assert.IsType<SpawnedProcess>(launch.Start());
    }
}
