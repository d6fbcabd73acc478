using PedFlow.Engine;
using PedFlow.Engine.Disk;
using PedFlow.Engine.Running;
using PedFlow.Tests.EndToEnd;

namespace PedFlow.Tests.Engine;

public sealed class KeptInputsTests : IDisposable
{
    private readonly Project project = new(pipeline: null);
    private readonly KeptInputs kept = new(room: 10);

    public void Dispose() => project.Dispose();

    [Fact]
    public void An_input_lasts_for_as_long_as_each_run_reads_it()
    {
        var (read, unread) = (Input("read"), Input("unread"));
        Assert.Same(read, Input("read"));
        kept.EndRun(succeeded: true);
        Assert.Same(read, Input("read"));
        kept.EndRun(succeeded: true);
        Assert.NotSame(unread, Input("unread"));
    }

    [Fact]
    public void Nothing_outlasts_a_failed_run()
    {
        var input = Input("a");
        kept.EndRun(succeeded: false);
        Assert.NotSame(input, Input("a"));
    }

    [Fact]
    public void A_result_with_other_attachments_is_another_input() => Assert.NotSame(Input("a"), Input("a", attachment: "grid"));

    [Fact]
    public void Each_run_keeps_only_what_it_has_room_for()
    {
        Assert.NotNull(Input("123456"));
        Assert.Null(Input("12345"));
        kept.EndRun(succeeded: true);
        Assert.NotNull(Input("12345"));
    }

    private StageInput? Input(string text, string? attachment = null)
    {
        var objects = new ObjectStore(project["objects"]);
        project.Write("new", text);
        var hash = objects.Adopt(project["new"]);
        return kept.Of(new([new(".csv", hash)], []) { Attachments = attachment is null ? [] : [new(attachment, hash)] }, objects);
    }
}
