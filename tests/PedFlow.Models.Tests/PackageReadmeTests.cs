namespace PedFlow.Models.Tests;

public class PackageReadmeTests
{
    [Fact]
    public void The_snippet_is_the_example_that_the_solution_compiles() =>
        Assert.Contains($"```csharp\n{Embedded("Example")}```", Embedded("Readme"));

    private static string Embedded(string name)
    {
        using var reader = new StreamReader(typeof(PackageReadmeTests).Assembly.GetManifestResourceStream(name) ?? Stream.Null);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
