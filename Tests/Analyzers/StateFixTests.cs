using static PiisDsl.Tests.Analyzers.EditorSession;

namespace PiisDsl.Tests.Analyzers;

public class StateFixTests
{
    [Theory]
    [InlineData("[«Visible»] byte n;", "byte n;")]
    [InlineData("[«Visible», Between(0, 1)] byte n;", "[Between(0, 1)] byte n;")]
    [InlineData("[Between(0, 1), «Visible»] byte n;", "[Between(0, 1)] byte n;")]
    public Task An_idle_attribute_is_removed(string member, string mended) => CheckFix(
        $"[Template] partial class T {{ {member} }}",
        "PIIS050 in any case",
        "Remove [Visible]",
        $"[Template] partial class T {{ {mended} }}");

    [Fact]
    public Task A_second_topology_is_removed() => CheckFix(
        "[Template(Topology = Topology.Ring)] partial class T; [Template(Topology = «Topology.Line»)] partial class U : T;",
        "PIIS049 inherits",
        "Remove Topology",
        "[Template(Topology = Topology.Ring)] partial class T; [Template] partial class U : T;");
}
