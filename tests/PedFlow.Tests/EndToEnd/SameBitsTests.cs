namespace PedFlow.Tests.EndToEnd;

public sealed class SameBitsTests
{
    private static readonly string Pipeline = Project.WithStages($$"""
        "exact": { "kind": "ca-ensemble", "initial": "start", "speeds": { "c0": 1, "c1": 0.7, "c2": 0.3, "c3": 0.1 }, "cells": 77,
          "method": "exact", "replicas": 20011, "times": [1.5, 10] },
        "meso": { "kind": "mesoscopic", "initial": "start", "speeds": { "c0": 1, "a": 3 }, "cells": 77, "times": [10] },
        "closure": { "kind": "cluster-closure", "initial": "start", "speeds": { "c0": 1, "a": 3 }, "cells": 37, "window": 3, "times": [10] },
        "inviscid": { "kind": "pde", "initial": "start", "speeds": { "c0": 1, "a": 3 }, "cells": 203, "theta": 1.5, "times": [10] },
        {{Project.Figure}}
        """);

    private static readonly Lazy<SortedDictionary<string,
    string>> Expected = new(() => Project.CleanBuild(Pipeline, "--jobs", "1"));

    [Theory]
    [InlineData("DOTNET_EnableAVX512", "0")]
    [InlineData("DOTNET_EnableAVX2", "0")]
    [InlineData("DOTNET_EnableHWIntrinsic", "0")]
    [InlineData("LC_ALL", "de_DE.UTF-8")]
    public void Every_result_has_the_same_bytes_on_five_threads_and_with(string variable, string value)
    {
        using var project = new Project(Pipeline) { Environment = { [variable] = value } };
        project.Start("reproduce-all", "--jobs", "5").Wait().Expect(0);
        Assert.Equal(Expected.Value, project.Results());
    }
}
