using System.Runtime.CompilerServices;

// Only PedFlow.Models is a public library. The other projects are parts of one program and share their internals.
[assembly: InternalsVisibleTo("PedFlow.Store")]
[assembly: InternalsVisibleTo("PedFlow.Stages")]
[assembly: InternalsVisibleTo("PedFlow.Figures")]
[assembly: InternalsVisibleTo("pedflow")]
[assembly: InternalsVisibleTo("PedFlow.Tests")]
