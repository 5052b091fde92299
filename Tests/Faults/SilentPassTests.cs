using PiisDsl.Tests.Analyzers;
using PiisDsl.Tests.Generator;

namespace PiisDsl.Tests.Faults;

/// <summary>A pass that leaves out a part of the user's design must say so.</summary>
public sealed class SilentPassTests
{
    const string Reader = """
        [Environment] partial class Data
        {
            public bool Half;
            public bool[] All = new bool[2];
            [Capacity(1)] public System.Collections.Generic.Queue<bool> Items = new();
            public (bool On, bool Off) Pair;
            public bool Flag { get => Half; set => Half = value; }
            public void Tear() => Half = true;
        }
        abstract class Client { public bool Torn; public void Hit() => Torn = true; }
        [Template, Spec("NeverTorn", "forall i: AG !i.Torn")]
        partial class Reader : Client { [Async] void Read(Data d) => Torn = d.Half; }

        """;

    const string Node = """
        [Template, Spec("NeverDown", "forall i: AG !i.Down")]
        partial class Node { public bool Down; [Async] void Recover() => Down = false; }

        """;

    const string Storm = "[Environment] partial class Storm { [Async] void Strike(Node victim) => victim.Down = true; }";

    [Fact]
    public async Task A_forgotten_template_gets_a_composition_in_which_the_spec_fails()
    {
        const string Writer = """
            [Template] partial class Writer
            {
                [Async] async System.Threading.Tasks.Task Write(Data d) { d.Half = true; await Step.Next(); d.Half = false; }
            }
            """;
        const string Added = """


            [Composition(typeof(Reader), typeof(Writer))]
            [Spec("NeverTorn", "forall Reader i: AG !i.Torn")]
            partial class ReaderWithWriter;
            """;

        await EditorSession.CheckFix(
            Reader + Writer.Replace("Writer", "«Writer»"),
            "PIIS056 'Writer' acts on the state of 'Reader'",
            "Add the composition 'ReaderWithWriter'",
            Reader + Writer + Added);
        var run = new GeneratorRun(Reader + Writer + Added);
        Assert.StartsWith("Writer acts on the state of this model too", Assert.Single(NotesOf(run, "Reader"), IsAboutNeighbours));
        Assert.Equal(Outcome.Fails, run.ModelOf("ReaderWithWriter").Specs[0].Verify().Outcome);
        Assert.DoesNotContain(NotesOf(run, "ReaderWithWriter"), IsAboutNeighbours);
    }

    [Fact]
    public async Task An_environment_that_nobody_takes_gets_a_composition_in_which_the_spec_fails()
    {
        const string Added = """


            [Composition(typeof(Node), typeof(Storm))]
            [Spec("NeverDown", "forall i: AG !i.Down")]
            partial class NodeWithStorm;
            """;

        await EditorSession.CheckFix(
            Node + Storm.Replace("Storm", "«Storm»"), "PIIS056 'Node'", "Add the composition 'NodeWithStorm'", Node + Storm + Added);
        var run = new GeneratorRun(Node + Storm + Added);
        Assert.StartsWith("Storm acts", Assert.Single(NotesOf(run, "Node"), IsAboutNeighbours));
        Assert.Equal(Outcome.Fails, run.ModelOf("NodeWithStorm").Specs[0].Verify().Outcome);
    }

    [Fact]
    public Task The_fix_keeps_options_and_gives_inner_variables_their_template()
    {
        const string Source = """
            [Template, Spec("S", "forall i, j: AG (i.On && j.On -> exists k: k.On)", Fair = true, Expect = Outcome.Fails)]
            partial class Lamp { public bool On; [OnOthers(nameof(Switch.Press))] void Light() => On = true; }
            [Template] partial class Switch { [Async] public void Press() { } }
            """;
        const string Added = """


            [Composition(typeof(Lamp), typeof(Switch))]
            [Spec("S", "forall Lamp i, j: AG (i.On && j.On -> exists Lamp k: k.On)", Fair = true, Expect = Outcome.Fails)]
            partial class LampWithSwitch;
            """;
        return EditorSession.CheckFix(
            Source.Replace("class Switch", "class «Switch»"), "PIIS056 'Lamp'", "Add the composition 'LampWithSwitch'", Source + Added);
    }

    [Theory]
    [InlineData(true, "void Go(Data d) => d.Tear();")]
    [InlineData(true, "void Go(Data d) => d.Flag = true;")]
    [InlineData(true, "void Go(Data d) => d.All[1] = true;")]
    [InlineData(true, "void Go(Data d) => d.Items.Clear();")]
    [InlineData(true, "void Go(Data d) => (Torn, d.Pair.On) = (true, true);")]
    [InlineData(true, "void Go(Data d) => System.Threading.Interlocked.Exchange(ref d.Half, true);")]
    [InlineData(true, "void Go(Client peer) => peer.Hit();")]
    [InlineData(true, "void Go(Others<Reader> all) => all.ForEach(one => one.Torn = true);")]
    [InlineData(false, "void Go(Data d) => Torn = d.Flag && d.All[0] && d.Items.Peek() && d.Pair == (Torn, d.Half) && d.All.Any();")]
    [InlineData(false, "void Go(Client peer) { if (peer.Torn) Hit(); }")]
    public async Task Only_a_type_that_changes_the_state_is_reported(bool isReported, string action) =>
        Assert.Equal(isReported, await IsReported($"{Reader} [Template] partial class Other : Client {{ [Async] {action} }}"));

    [Theory]
    [InlineData(true, "Node? next; [Async] void Go() { if (next != null) next.Down = true; }")]
    [InlineData(true, "Node?[] all = new Node?[2]; [Async] void Go() { if (all[1] is { } one) one.Down = true; }")]
    [InlineData(true, "Link link; [Async] void Go() { if (link.To != null) link.To.Down = true; }")]
    [InlineData(true, "[Async] void Go(Desk desk) { if (desk.Served != null) desk.Served.Down = true; }")]
    [InlineData(false, "Node? next; bool seen; [Async] void Go() => seen = next != null && next.Down;")]
    public async Task A_type_that_changes_agents_through_a_reference_is_reported(bool isReported, string members)
    {
        const string Holders = "struct Link { public Node? To; } [Environment] partial class Desk { public Node? Served; }";

        Assert.Equal(isReported, await IsReported($"{Node} {Holders} [Template] partial class Other {{ {members} }}"));
    }

    [Theory]
    [InlineData(true, "desk.Outer.Bell.Ring();")]
    [InlineData(false, "seen = desk.Outer.Bell.IsRung;")]
    public async Task A_type_that_changes_an_object_of_the_environment_is_reported(bool isReported, string body) =>
        Assert.Equal(isReported, await IsReported($$"""
            class Bell(bool isRung) { public bool IsRung => isRung; public void Ring() => isRung = true; }
            class Door { public Bell Bell { get; } = new(false); }
            [Environment] partial class Desk { public readonly Door Outer = new(); }
            [Template, Spec("Quiet", "AG !env.Outer.Bell.IsRung")] partial class Clerk { [Async] void Wait(Desk desk) { } }
            [Template] partial class Other { bool seen; [Async] void Go(Desk desk) { {{body}} } }
            """));

    [Fact]
    public void An_edit_of_a_neighbour_that_only_refers_to_the_model_changes_the_note()
    {
        const string Pest = "[Template] partial class Pest { Node? host; [Async] void Go() { if (host != null) host.Down = true; } }";
        var before = new GeneratorRun(Node, Pest.Replace("host.Down = true", "host = null"));

        var after = new GeneratorRun(before.Input.ReplaceSyntaxTree(before.Input.SyntaxTrees[1], GeneratorRun.Parse(Pest)), before.Driver);

        Assert.DoesNotContain("LeavesOut", before.File("Node.g.cs"));
        Assert.Contains(".LeavesOut(\"Pest\")", after.File("Node.g.cs"));
    }

    [Theory]
    [InlineData(true, "[Template] partial class Other { # } [Composition(typeof(Reader), typeof(Other))] partial class Both;")]
    [InlineData(false, "[Template, Spec(\"S\", \"AG env.Half\")] partial class Other { # }")]
    [InlineData(false, "[Template] partial class Other { # } class Test { object Spec => Other.Model.DeadlockFree; }")]
    [InlineData(false, "[Template] partial class Other : Reader { # }")]
    public async Task A_type_with_specs_of_any_kind_and_a_variant_are_not_reported(bool isReported, string types) =>
        Assert.Equal(isReported, await IsReported(Reader + types.Replace("#", "[Async] void Go(Data d) => d.Half = true;")));

    [Theory]
    [InlineData("Node", "victim.Down = true")]
    [InlineData("Alias", "victim.Down = true")]
    [InlineData("Node", "Harm.Do(victim)")]
    public void An_edit_of_a_neighbour_in_another_file_changes_the_note(string type, string harmful)
    {
        const string Helpers = "global using Alias = Node; static class Harm { public static void Do(Node node) => node.Down = true; }";
        var before = new GeneratorRun(Node, Helpers, StormThatDoes("Down = victim.Down"));
        var storm = before.Input.SyntaxTrees[2];

        var after = new GeneratorRun(before.Input.ReplaceSyntaxTree(storm, GeneratorRun.Parse(StormThatDoes(harmful))), before.Driver);

        Assert.DoesNotContain("LeavesOut", before.File("Node.g.cs"));
        Assert.Contains(".LeavesOut(\"Storm\")", after.File("Node.g.cs"));

        string StormThatDoes(string body) =>
            $"[Environment] partial class Storm {{ bool Down; [Async] void Hit({type} victim) => {body}; }}";
    }

    [Theory]
    [InlineData(true, "bool on; [Async] async Task Go() { Thread.MemoryBarrier(); await Step.Next(); on = !on; }")]
    [InlineData(true, "bool on; [Async] void Go() => Set(); void Set() => Volatile.Write(ref on, true);")]
    [InlineData(true, "bool on; bool IsOff => !Volatile.Read(ref on); [Async(When = nameof(IsOff))] void Go() => on = true;")]
    [InlineData(true, "volatile bool on; [Async] void Go() => on = !on;")]
    [InlineData(false, "enum Kind { Fixed, Volatile } Kind kind; bool on; [Async] void Go() => (kind, on) = (Kind.Volatile, true);")]
    public void A_pass_of_code_that_orders_memory_says_what_it_assumes(bool hasNote, string members)
    {
        var run = new GeneratorRun($$"""
            using System.Threading; using System.Threading.Tasks;
            [Template, Spec("S", "forall i: AG (i.on || !i.on)")] partial class Side { {{members}} }
            """);

        Assert.Equal(hasNote, NotesOf(run, "Side").Any(note => note.Contains("sequentially consistent")));
    }

    static async Task<bool> IsReported(string source)
    {
        var ids = (await EditorSession.Diagnose(source)).Where(found => found.Severity == Microsoft.CodeAnalysis.DiagnosticSeverity.Error
            || found.Id is "PIIS056" or "AD0001").Select(found => found.Id).ToList();
        Assert.Empty(ids.Except(["PIIS056"]));
        return ids.Count > 0;
    }

    static IReadOnlyList<string> NotesOf(GeneratorRun run, string model) => run.ModelOf(model).Specs[0].Verify().Notes;

    static bool IsAboutNeighbours(string note) => note.Contains("[Composition]");
}
