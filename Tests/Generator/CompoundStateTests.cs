using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using PiisDsl.CompilerServices;
using PiisDsl.Language.Models;

namespace PiisDsl.Tests.Generator;

/// <summary>Each kind of state is flattened to the stated fields, and its machine gives back whatever it was loaded with.</summary>
public class CompoundStateTests
{
    const string Types = """
        using System.Collections.Generic;
        enum Kind { Ask, Tell = 5 }
        readonly record struct Letter(Kind Kind, [Between(1, 3)] int Size) { public bool IsLarge => Size > 2; }
        struct Secret { readonly bool key; bool? Lock { get; } public readonly byte Code; bool IsOpen() => key; }
        record struct Pair<T>(T Left, T Right);
        readonly record struct Box<T>(T Content);
        struct Row { public bool[] Cells = new bool[2]; public Row() { } }
        record struct Sheet(bool[] Cells);
        struct Mark { [Hidden] public bool Under; public bool Over; }
        """;

    [Theory]
    [InlineData("Letter a = new(Kind.Ask, 1); bool b;", "a.Kind a.Size b")]
    [InlineData("Letter? A { get; }", "A.HasValue A.Kind?0:1 A.Size?0:1")]
    [InlineData("readonly Secret s;", "s.key s.Lock s.Code")]
    [InlineData("Secret? s;", "s.HasValue s.key?0:1 s.Lock?0:1 s.Code?0:1")]
    [InlineData("[Between(-1, 1)] (int Low, (bool, long?) High) t;", "t.Low t.High.Item1 t.High.Item2")]
    [InlineData("(bool, bool, bool, bool, bool, bool, bool, Kind h) t;", "t.Item1 t.Item2 t.Item3 t.Item4 t.Item5 t.Item6 t.Item7 t.h")]
    [InlineData("ValueTuple<bool> t;", "t.Item1")]
    [InlineData("[Between(0, 2)] Pair<int> p; Box<Pair<bool>> b;", "p.Left p.Right b.Content.Left b.Content.Right")]
    [InlineData("const int N = 2; [Between(0, 5)] readonly int[] a = new int[N];", "a[0] a[1]")]
    [InlineData("Kind[] a = [Kind.Tell], b = { Kind.Ask, Kind.Ask }, c = [];", "a[0] b[0] b[1]")]
    [InlineData("bool[] a = [true], b; Item() : this(new bool[2]) { } Item(bool[] x) => (a, b) = (x, [true]);", "a[0] a[1] b[0]")]
    [InlineData("bool[][] a = [new bool[2], [true, false]];", "a[0][0] a[0][1] a[1][0] a[1][1]")]
    [InlineData("Row r = new(); Sheet s = new([true]), t = new() { Cells = [true] };", "r.Cells[0] r.Cells[1] s.Cells[0] t.Cells[0]")]
    [InlineData("(bool[] A, bool B) t = (new bool[1], true);", "t.A[0] t.B")]
    [InlineData("[Capacity(2)] Queue<Letter> q = new();", "q.Count q[0].Kind?0:1,2 q[0].Size?0:1,2 q[1].Kind?0:2 q[1].Size?0:2")]
    [InlineData("[Capacity(1)] Queue<Row?> q = new();", "q.Count q[0].HasValue?0:1 q[0].Cells[0]?1:1 q[0].Cells[1]?1:1")]
    [InlineData("[Capacity(1), Between(2, 3)] Queue<int>[] q = [new(), new()];", "q[0].Count q[0][0]?0:1 q[1].Count q[1][0]?2:1")]
    [InlineData("Item? peer; (Item? To, bool Sent)[] mail = new (Item?, bool)[1];", "peer mail[0].To mail[0].Sent")]
    [InlineData("[Hidden] (bool A, bool B) t; Mark m;", "t.A! t.B! m.Under! m.Over")]
    public void State_survives_loading_and_storing(string members, string fields)
    {
        var (shape, machine) = Start(new GeneratorRun($"{Types} [Template] partial class Item {{ {members} }}"));
        Assert.Equal(fields, string.Join(" ", shape.Fields.Select(Describe)));

        var random = new Random(1);
        for (int round = 0; round < 40; round++)
        {
            var state = RandomState(shape, random);
            machine.Load(state);
            Assert.Equal(state, Store(shape, machine));
            foreach (var (index, proposition) in Declared(shape).Index())
            {
                if (shape.Fields.FindIndex(field => field.Name == proposition.Name) is >= 0 and var field)
                    Assert.Equal(state[field], machine.Read(index));
            }
        }
    }

    [Fact]
    public void Formulas_may_name_the_members_of_structs_and_the_count_of_a_queue()
    {
        var (shape, machine) = Start(new GeneratorRun($$"""
            {{Types}}
            [Template] partial class Item
            {
                const int Room = 2;
                Letter? last = new Letter(Kind.Tell, 3);
                [Capacity(Room)] Queue<bool> Inbox { get; } = new([true]);
                Secret secret;
                (bool Some, Item? Who) Summary => (Inbox.Count > 0, this);
            }
            """));
        var values = Declared(shape).Select((member, index) => $"{member.Name} = {member.Domain.Format(machine.Read(index))}");

        string[] expected =
        [
            "last.HasValue = true", "last.Kind = Tell", "last.Size = 3", "last.IsLarge = true", "Inbox.Count = 1",
            "secret.key = false", "secret.Lock = null", "secret.Code = 0", "secret.IsOpen = false",
            "Summary.Some = true", "Summary.Who = an agent",
        ];
        Assert.Equal(expected, values);
        Assert.Equal(("Room", 2), shape.Constants.Select(constant => (constant.Name, constant.Value)).Single());
    }

    [Theory]
    [InlineData("a = null!", "leaves null in Item.a, which must hold an array")]
    [InlineData("a = [true]", "leaves an array of 1 in Item.a, whose length is 2")]
    [InlineData("a = b[1]", "leaves one array in both Item.a and Item.b[1]")]
    [InlineData("q = null!", "leaves null in Item.q, which must hold a queue")]
    [InlineData("q = new([true, true])", "leaves 2 items in Item.q, whose capacity is 1")]
    public void State_that_does_not_fit_is_rejected_by_name(string change, string complaint)
    {
        var (shape, machine) = Start(new GeneratorRun($$"""
            using System.Collections.Generic;
            [Template] partial class Item
            {
                bool[] a = new bool[2];
                bool[][] b = [new bool[2], new bool[2]];
                [Capacity(1)] Queue<bool> q = new();
                [Async] void Go() => {{change}};
            }
            """));
        machine.Run(0, null, []);
        Assert.Contains(complaint, Assert.ThrowsAny<Exception>(() => Store(shape, machine)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_struct_choice_comes_before_the_agents_in_a_call()
    {
        var (shape, machine) = Start(new GeneratorRun($$"""
            {{Types}}
            [Template] partial class Item
            {
                Letter? got;
                Item? from;
                byte rest;
                [Async] void Go(Item? sender, Others<Item> others, Letter letter) =>
                    (got, from, rest) = (letter, sender, (byte)others.Count());
            }
            """));
        machine.Run(0, null, [5, 2, 1]);

        Assert.Equal(["letter.Kind", "letter.Size"], shape.Routines[0].Choices.Select(choice => choice.Name));
        Assert.Equal([1, 5, 2, 1, 1], Store(shape, machine));
    }

    [Theory]
    [InlineData(LanguageVersion.CSharp9)]
    [InlineData(LanguageVersion.CSharp11)]
    public void Readonly_fields_need_no_recent_language(LanguageVersion version)
    {
        const string Source = """
            using PiisDsl;
            struct Part { public readonly bool On; bool off; }
            [Template] partial struct Item { readonly bool a; readonly Part? b; }
            [Template(Topology = Topology.Line)] partial class Other { readonly Part[] parts = new Part[2]; }
            """;
        var tree = CSharpSyntaxTree.ParseText(Source, new CSharpParseOptions(version));
        var (shape, machine) = Start(new GeneratorRun(GeneratorRun.Compile().RemoveAllSyntaxTrees().AddSyntaxTrees(tree)));
        machine.Load([1, 1, 0, 1]);
        Assert.Equal([1, 1, 0, 1], Store(shape, machine));
    }

    [Fact]
    public void An_enum_may_come_from_an_aliased_reference()
    {
        var library = new GeneratorRun(GeneratorRun.Compile("namespace Far { public enum Mode { Off, On } }").WithAssemblyName("Library"));
        var reference = MetadataReference.CreateFromImage(library.Emit()).WithAliases(["Remote"]);
        var run = new GeneratorRun(GeneratorRun.Compile("""
            extern alias Remote;
            using Remote::Far;
            [Template] partial class Item { Mode mode; (Mode?, bool)[] Log { get; } = [default]; [Async] void Go(Mode to) => mode = to; }
            """).AddReferences(reference));
        Assert.Empty(run.Readings.SelectMany(reading => reading.Problems));
        Assert.Empty(run.Complaints);
    }

    /// <summary>The first of three new agents.</summary>
    static IEnumerable<Member> Declared(ComponentShape shape) => shape.Propositions.Where(proposition => proposition.Element is null);

    static (ComponentShape Shape, Machine Machine) Start(GeneratorRun run)
    {
        Assert.Empty(run.Readings.SelectMany(reading => reading.Problems).Select(problem => problem.Message));
        var model = run.Readings.Single(reading => reading.Type.Name == "Item").Shape;
        var definition = run.ModelOf("Item").Definition.Templates[0];
        Assert.Equal(model.Templates[0], definition.ToShape());

        var system = new Neighbourhood(new Population(model, [3]), _ => definition.CreateMachine());
        Array.ForEach(system.Machines, machine => machine.Reset());
        system.Link();
        return (model.Templates[0], system.Machines[0]);
    }

    static long?[] Store(ComponentShape shape, Machine machine)
    {
        long?[] state = [.. shape.Fields.Select(_ => (long?)99)];
        machine.Neighbourhood.ForgetOwners();
        machine.Store(state);
        return state;
    }

    static long?[] RandomState(ComponentShape shape, Random random)
    {
        var state = new long?[shape.Fields.Count];
        foreach (var (index, field) in shape.Fields.Index())
        {
            bool exists = field.Presence is null || (state[field.Presence.Field] is { } value && field.Presence.Values.Contains(value));
            long codes = field.Domain is ReferenceDomain ? 4 : field.Domain.Count;
            state[index] = exists ? field.Domain.Decode((ulong)random.NextInt64(codes)) : null;
        }

        return state;
    }

    /// <summary>After the name, "?field:values" says when it exists, and "!" that it is hidden.</summary>
    static string Describe(Member field) =>
        field.Name + (field.Presence is var (on, values) ? $"?{on}:{string.Join(",", values)}" : "") + (field.IsHidden ? "!" : "");
}
