using PiisDsl.Tests.Properties;

namespace PiisDsl.Tests.Counters;

/// <summary>
/// Writes a random model in which references to unnamed agents are copied, by sweeps, handlers and plain assignments, and are compared
/// before and after that.
/// </summary>
internal sealed class RandomCopyingSource(Dice dice)
{
    public string Write(string space) => $$"""
        #nullable enable
        using PiisDsl;
        namespace {{space}};

        [Environment]
        public partial class Hub
        {
            public Node? Leader;
            public bool G, H, IsDone;

            [Async] bool Probe(Others<Node> all) { if (Leader is null || IsDone) return false; {{Probe()}} }
        }

        [Template]
        public partial class Node
        {
            public Node? A, B;

            [Async] bool Lead(Hub hub, Node a, Node{{dice.OneOf("", "", "?")}} b)
            {
                if (hub.Leader is not null) return false;
                (hub.Leader, A, B) = (this, a, b);
                return true;
            }

            {{Answer()}}
        }
        """;

    public Question Ask() => dice.Below(10) switch
    {
        < 6 => new($"AG {dice.OneOf("!env.G", "!env.H", "!(env.G && env.H)", "(env.G -> env.H)", "(env.H -> env.G)")}", Fair: false),
        6 => new($"AG forall k: (k.A == null || k.A {Relation()} {dice.OneOf("k.B", "k", "env.Leader")})", Fair: false),
        7 => new($"forall i: AG (i.A != null && i.A {Relation()} i.B -> K(i, {dice.OneOf("env.IsDone", "!env.G")}))", Fair: false),
        8 => new($"AG (env.Leader != null -> AF ({dice.OneOf("env.IsDone", "env.G", "env.H")}))", Fair: true),
        _ => new("AG (env.IsDone -> env.Leader != null)", Fair: false),
    };

    string Relation() => dice.OneOf("==", "!=");

    string Probe()
    {
        string before = dice.Percent(30) ? $"if ({Test()}) return false;" : "";
        string after = dice.Percent(20) ? "return false;" : $"G = Leader.A != a; H = {Test()}; return IsDone = true;";
        return $"var (a, b) = (Leader.A, Leader.B); {before} {Change()} {after}";
    }

    string Test() => $"{dice.OneOf("Leader.A", "Leader.B")} {Relation()} {dice.OneOf("a", "b", "b", "Leader.B", "Leader")}";

    string Change() => dice.Below(6) switch
    {
        0 => Copy("Leader."),
        1 => $"all.ForEach(o => {{ if (o.A {Relation()} {dice.OneOf("a", "null", "o.B")}) o.A = {dice.OneOf("b", "Leader", "o")}; }});",
        _ => $"all.ForEach(o => {{ {Copy("o.")} }});",
    };

    string Copy(string owner) =>
        dice.OneOf("$A = $B;", "$A = $B;", "$B = $A;", "($A, $B) = ($B, $A);", "$A = $B ?? $A;", "$B ??= $A;").Replace("$", owner);

    string Answer() => dice.Below(6) switch
    {
        0 => $$"""[OnOthers("Probe")] void Answer() { {{Copy("")}} }""",
        1 => $$"""[OnPartner("Probe")] bool Answer() { {{Copy("")}} return A {{Relation()}} B; }""",
        2 => $$"""[Sync] void Tick() { {{Copy("")}} }""",
        _ => "",
    };
}
