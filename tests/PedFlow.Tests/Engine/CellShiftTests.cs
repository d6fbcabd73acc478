using PedFlow.Engine.Locking;
using PedFlow.Tests.EndToEnd;

namespace PedFlow.Tests.Engine;

public sealed class CellShiftTests
{
    [Theory]
    [InlineData("x,y\n1,2\n3,4\n", "x,y\n1,2.5\n3.25,4\n", "0.5 in t.csv, column y, line 2")]
    [InlineData("text,y,n\n\"a = 2, 3\",1,7\n", "text,y,n\n\"a = 2, 9\",3,7\n", "2 in t.csv, column y, line 2")]
    [InlineData("\"a,b\",y\r\n\"two\nlines\",1\r\nc,1", "\"a,b\",y\r\n\"two\nlines\",1\r\nc,4", "3 in t.csv, column y, line 4")]
    [InlineData("x,y\n1,2\n", "x,z\n1,3\n", null)]
    [InlineData("x,y\n1,2\n", "x,y\n1,3\n2,4\n", null)]
    [InlineData("x,y\n1,2\n2,4\n", "x,y\n1,3\n", null)]
    [InlineData("", "x\n1\n", null)]
    public void The_largest_difference_is_found_in_its_own_column(string before, string after, string? expected)
    {
        using var project = new Project(pipeline: null);
        project.Write("before", before);
        project.Write("after", after);
        var shift = CellShift.Largest("t.csv", project["before"], project["after"]);
        Assert.Equal(expected, shift?.ToString()["largest difference ".Length..]);
    }
}
