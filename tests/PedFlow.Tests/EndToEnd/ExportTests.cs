using System.IO.Compression;
using System.Text.Json.Nodes;

namespace PedFlow.Tests.EndToEnd;

public sealed class ExportTests : IDisposable
{
    private static readonly string Pipeline = Project.Small.Replace("""{ "blocks": [{ "from": 10, "to": 14, "density": 1 }] }""", """{ "file": "data/left side.csv" }""");
    private readonly Project project = new(Pipeline);
    private readonly Project elsewhere = new(pipeline: null);

    public ExportTests() => project.Write("data/left side.csv", "from,to,density\n10,14,1\n");

    public void Dispose()
    {
        project.Dispose();
        elsewhere.Dispose();
    }

    [Fact]
    public void Unpacked_elsewhere_it_passes_verify_and_names_no_path_user_or_host()
    {
        Unpack();
        foreach (string text in elsewhere.Files(".", "*").Select(File.ReadAllText))
        {
            Assert.DoesNotContain(Path.GetFileName(project.Folder), text);
            Assert.DoesNotMatch($@"\b({Environment.UserName}|{Environment.MachineName})\b", text);
        }

        Assert.Equal(4, elsewhere.Run("verify").Expect(0).In("identical").Length);
    }

    [Fact]
    public void A_pipeline_of_another_name_that_reaches_above_its_folder_passes_plain_verify()
    {
        project.Write("studies/more.json", """{ "seed": 3, "include": ["../pipeline.json"], "params": { "epsilon": 2 } }""");
        Unpack("--pipeline", project["studies/more.json"]);
        Assert.Equal(4, elsewhere.Run("verify").Expect(0).In("identical").Length);
    }

    [Fact]
    public void It_meets_the_requirements_of_the_process_run_crate_profile()
    {
        Unpack();
        var graph = JsonNode.Parse(elsewhere.Read("ro-crate-metadata.json"))!["@graph"]!.AsArray()
            .ToDictionary(entity => (string)entity!["@id"]!, entity => entity!);
        IEnumerable<JsonNode> Linked(JsonNode? links) =>
            links is JsonArray many ? many.SelectMany(Linked) : [graph[(string)links!["@id"]!]];
        string TypeOf(JsonNode entity) => (string)entity["@type"]!;

        Assert.Equal("https://w3id.org/ro/crate/1.1", (string)graph["ro-crate-metadata.json"]["conformsTo"]!["@id"]!);
        var root = Linked(graph["ro-crate-metadata.json"]["about"]).Single();
        Assert.Equal(("./", "Dataset"), ((string)root["@id"]!, TypeOf(root)));
        Assert.All(new[] { "name", "description", "datePublished", "license" }, name => Assert.NotNull(root[name]));
        var profile = Linked(root["conformsTo"]).Single();
        Assert.Equal(("https://w3id.org/ro/wfrun/process/0.5", "CreativeWork"), ((string)profile["@id"]!, TypeOf(profile)));

        var files = elsewhere.Results(".");
        files.Remove("ro-crate-metadata.json");
        Assert.Equal(files, Linked(root["hasPart"]).ToDictionary(file => Uri.UnescapeDataString((string)file["@id"]!), file =>
            (string)file["sha256"]!).OrderBy(file => file.Key, StringComparer.Ordinal));
        Assert.Contains("data/left%20side.csv", graph.Keys);
        Assert.Equal(4, Linked(root["mentions"]).Count());
        Assert.All(Linked(root["mentions"]), action =>
        {
            Assert.Equal(
                ("CreateAction", "SoftwareApplication"), (TypeOf(action), TypeOf(Linked(action["instrument"]).Single())));
            Assert.True(DateTimeOffset.Parse((string)action["endTime"]!) >= DateTimeOffset.Parse((string)action["startTime"]!));
            Assert.All(Linked(action["object"]).Concat(Linked(action["result"])), file => Assert.Equal("File", TypeOf(file)));
        });
    }

    [Fact]
    public void Stale_results_an_absolute_path_and_an_existing_file_are_refused()
    {
        Assert.Contains("reproduce-all", project.Run("export").Expect(2).Error);
        project.Computed();
        project.Write("mine.zip", "mine");
        project.Run("export", project["mine.zip"]).Expect(2);
        Assert.Equal("mine", project.Read("mine.zip"));

        project.Edit("\"data/left side.csv\"", PedFlow.Engine.Json.Quote(project["data/left side.csv"]));
        Assert.Empty(project.Computed());
        Assert.DoesNotContain(Path.GetFileName(project.Folder), project.Read("results/pipeline.lock.json"));
        Assert.Contains("absolute path", project.Run("export").Expect(2).Error);
    }

    [Fact]
    public void A_path_in_a_users_own_command_or_result_is_pointed_out()
    {
        project.Write("pipeline.json", Project.OfStages(Project.Shell("where", $"ls '{project["pipeline.json"]}' > out.txt")));
        project.Computed();
        string warnings = project.Run("export").Expect(0).Error;
        Assert.Contains("stage \"where\" has the absolute path", warnings);
        Assert.Contains("results/where/out.txt mentions", warnings);
    }

    private void Unpack(params string[] options)
    {
        project.Computed(options);
        ZipFile.ExtractToDirectory(
            (string)project.Run(["export", "--license", "CC0-1.0", .. options]).Expect(0).Json["file"]!, elsewhere.Folder);
    }
}
