using PiisDsl.Tests.Generator;

namespace PiisDsl.Tests.Counters;

/// <summary>
/// A leader refers to two different agents. Views call both "outside" and counting calls both "somebody", so each trap here looks harmless
/// to a method that takes two such values for equal.
/// </summary>
public class BlurredReferenceTests
{
    const string Probe = "[Async(When = nameof(IsLed))] bool Probe(Others<Node> all)";
    const string Copy = "all.ForEach(node => node.First = node.Second);";
    const string Swap = "all.ForEach(node => (node.First, node.Second) = (node.Second, node.First));";
    const string Keep = "all.ForEach(node => node.First = node.First);";
    const string Compare = "IsHit |= Leader!.First != before; return true;";
    const string NeverHit = "AG !env.IsHit";

    static readonly Dictionary<string, Trap> Traps = new()
    {
        ["Copy"] = new($"{Probe} {{ var before = Leader!.First; {Copy} {Compare} }}"),
        ["Swap"] = new($"{Probe} {{ var before = Leader!.First; {Swap} {Compare} }}"),
        ["DirectCopy"] = new($"{Probe} {{ var before = Leader!.First; Leader.First = Leader.Second; {Compare} }}"),
        ["CopyOfLocal"] = new($$"""
            {{Probe}} { var (before, next) = (Leader!.First, Leader.Second); all.ForEach(node => node.First = next); {{Compare}} }
            """),
        ["CopyAfterComparison"] = new($$"""
            {{Probe}} { if (Leader!.First == Leader.Second) return false; {{Copy}} IsHit |= Leader.First == Leader.Second; return true; }
            """),
        ["RefusalAfterCopy"] = new($"{Probe} {{ {Copy} return false; }}") { Faults = true },
        ["RefusalAfterSwap"] = new($"{Probe} {{ {Swap} return false; }}") { Faults = true },
        ["RefusalAfterDirectCopy"] = new($"{Probe} {{ Leader!.First = Leader.Second; return false; }}") { Faults = true },
        ["RefusalAfterCopyInGroup"] = new($"[Async] void Forget() => Leader = null; [Async] bool Probe(Others<Node> all) {{ "
            + $"if (Leader is null) {Copy} return false; }}")
        {
            Faults = true,
        },
        ["WritingGuard"] = new($"bool May(Others<Node> all) {{ {Copy} return true; }} "
            + "[Async(When = nameof(May))] void Probe(Others<Node> all) { }")
        {
            Faults = true,
        },
        ["WritingProposition"] = new("", "public bool IsSet => (First = Second) is not null;")
        {
            Formula = "AG forall i: (i.IsSet || !i.IsSet)",
            Faults = true,
        },
        ["RefusingHandler"] = new("[Async] void Probe() { }", """[OnOthers("Probe")] bool Answer() => (First = Second) is null;""")
        {
            Faults = true,
        },
        ["RefusingPartner"] = new("[Async] void Probe() { }", """[OnPartner("Probe")] bool Answer() { First = Second; return false; }""")
        {
            Faults = true,
        },
        ["CopyingHandler"] = new(
            "[Async] void Call() { } [Async] void Probe() => IsHit |= Leader is not null && Leader.First == Leader.Second;",
            """[OnOthers("Call")] void Answer() => First = Second;"""),
        ["CopyingSync"] = new("", "[Sync] void Tick() => First = Second;")
        {
            Formula = "AG forall i: (i.First == null || i.First != i.Second)",
        },
        ["SameInFormula"] = new("") { Formula = "AG forall i: i.First == i.Second" },
        ["Knowledge"] = new("[Async(When = nameof(IsLed))] void Probe() => Leader = Leader!.First;")
        {
            Formula = "forall i: AG (i.First != null -> K(i, env.Leader != i.First))",
        },
        ["NoCopy"] = new($"{Probe} {{ var before = Leader!.First; {Keep} {Compare} }}") { Holds = true },
        ["RefusalAfterNoCopy"] = new($"{Probe} {{ {Keep} return false; }}") { Holds = true },
    };

    static readonly Lazy<GeneratorRun> Run = new(() => new GeneratorRun([.. Traps.Select(trap => trap.Value.Write(trap.Key))]));

    public static TheoryData<string> Names => [.. Traps.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Only_what_is_true_of_the_real_references_is_proved(string name)
    {
        var trap = Traps[name];
        var model = Run.Value.ModelOf($"{name}.Node");
        var spec = model.Spec(trap.Formula);

        Assert.Equal(trap.Holds, Counting.FindProof(spec) is not null);
        if (trap.Faults)
            Assert.Contains("Node.First to an agent", Assert.Throws<ModelException>(() => spec.Verify(Counting.Patient)).Message);
        else
            Assert.Equal(trap.Holds ? null : 3, spec.Verify(Counting.Patient).Counterexample?.Agents);
    }

    [Fact]
    public void A_copy_in_a_sweep_is_seen_in_a_model_that_counts()
    {
        var spec = Faults.ForEachCopiesSomebody.Node.Specs.NeverMoves;

        Assert.Null(Counting.FindProof(spec));
        Assert.Equal(3, spec.Verify(Counting.Patient).Counterexample?.Agents);
    }

    sealed record Trap(string InEnvironment, string InAgent = "")
    {
        public string Formula { get; init; } = NeverHit;

        public bool Faults { get; init; }

        public bool Holds { get; init; }

        public string Write(string space) => $$"""
            #nullable enable
            namespace {{space}};

            [Environment]
            public partial class Hub
            {
                public Node? Leader;
                public bool IsHit;
                bool IsLed => Leader is not null;
                {{InEnvironment}}
            }

            [Template]
            public partial class Node
            {
                public Node? First, Second;
                {{InAgent}}

                [Async]
                bool Lead(Hub hub, Node first, Node second)
                {
                    if (hub.Leader is not null)
                        return false;
                    (hub.Leader, First, Second) = (this, first, second);
                    return true;
                }
            }
            """;
    }
}
