using PedFlow.Engine.Settings;

namespace PedFlow.Cli.Commands;

internal sealed class SchemaCommand()
    : PedFlowCommand("schema", "Print the JSON Schema of pipeline files, for editors", "schema > pipelines/pipeline.schema.json")
{
    public override ExitCode Execute(Invocation call)
    {
        call.Terminal.Json(PipelineSchema.Of(Catalogue.Kinds));
        return ExitCode.Done;
    }
}
