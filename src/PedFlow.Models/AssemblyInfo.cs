using System.Reflection;
using System.Runtime.CompilerServices;

// Written out, since a generated version would carry the commit into the assembly's bytes, and so into every cache key.
[assembly: AssemblyVersion("1.0.0.0")]
[assembly: InternalsVisibleTo("PedFlow.Models.Tests")]
