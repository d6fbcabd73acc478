using PedFlow.Engine;
using PedFlow.Engine.Planning;
using PedFlow.Engine.Reading;
using PedFlow.Store;

namespace PedFlow.Cli;

/// <summary>
/// A run that has nothing to do is mostly the loading of libraries. This loads those that the run will need on another
/// core, while the first parses the arguments and starts the host. It touches no file, and nothing waits for it.
/// </summary>
internal static class WarmUp
{
    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(Load) { IsBackground = true }.Start();
        }
    }

    private static void Load()
    {
        try
        {
            JsonText.Parse("""{ "stages": ["a\n", 0.5] }""", new("", 1), []);
            var result = new StageResult([new("", CodeIdentity.Of(Catalogue.Kinds))], []);
            Sql.LoadLibrary();
            StoredJson.TryRead(result.ToJson(), StageResult.FromJson);
        }
        catch (Exception)
        {
            // The run meets the same error, and reports it.
        }
    }
}
