using PiisDsl.Tests.Generator.Evaluation;
using PiisDsl.Tests.Reference.Objects;

namespace PiisDsl.Tests.Generator.Code;

/// <summary>Objects, record classes and generic code, each run in every state that it reaches, lowered and compiled.</summary>
public sealed class ObjectTests
{
    const string Types = """
        #nullable enable annotations
        interface ICounter { int Next(); int Level { get; } }
        class Counter([Between(0, 3)] int level) : ICounter
        {
            readonly object gate = new();
            [Between(0, 3)] public int Start = level++;
            public virtual int Level => level;
            public virtual int Next() { lock (gate) return level = (level + 1) % 4; }
            public Counter Self => this;
            public bool IsFull() => level == 3;
        }
        sealed class Doubler(int start) : Counter(start)
        {
            public override int Level => base.Level * 2;
            public override int Next() { base.Next(); return base.Next(); }
        }
        class Flag { public bool IsSet { get; set; } public static Flag None => new(); }
        class Station
        {
            readonly Flag inner = new() { IsSet = true };
            public Flag Outer { get; private set; } = new();
            public Flag? Spare;
            [Capacity(1)] public Queue<bool> Inbox { get; } = new();
            public bool[] Slots = new bool[2];
            public Flag Inner => inner;
            public void Renew() => Outer = new() { IsSet = true };
        }
        sealed class Cell<T>(T first)
        {
            T Second { get; set; }
            public T Swap(T next) { (next, first, Second) = (Second, next, first); return next; }
            public U Map<U>(Func<T, U> map) => Help.Apply(first, value => map(value));
        }
        sealed record Note([Between(0, 2)] int Term, bool IsUp)
        {
            public int Weight => IsUp ? Term : 0;
            public Note Flip() => this with { IsUp = !IsUp };
        }
        sealed record Letter
        {
            public Letter(Note note) => Note = note;
            public Note Note { get; }
            public bool IsRead { get; init; } = true;
        }
        static class Help
        {
            public static U Apply<T, U>(T value, Func<T, U> map) => map(value);
            public static void Swap<T>(ref T left, ref T right) => (left, right) = (right, left);
            public static (T, T) Pair<T>(T value = default) => (value, default);
            public static int Twice<T>(T counter) where T : ICounter => counter.Next() + counter.Next();
            public static bool IsSet(Flag? flag = null) => flag?.IsSet == true || (flag != null && flag.IsSet);
        }
        """;

    static readonly string[] Members =
    [
        "readonly Counter counter = new(1); [Async] void Act() => x = counter.Self.Next() + counter.Start + counter.Level;",
        "Counter counter = new Doubler(0); [Async] void Act() => x = counter.Next() + counter.Level;",
        "ICounter Count { get; } = new Doubler(2); [Async] void Act() => x = (Help.Twice(Count) + Count.Level) % 10;",
        "Counter counter = new(0); [Async] void Act() => x = counter.Next(); [Async] void Renew() => counter = new(counter.Level % 3);",
        "Counter[] all = [new(0), new(1)]; [Async] void Act([Between(0, 2)] int n) => x = all[n].Next();",
        "Counter counter = new(0); [Async] void Act() { var same = counter; Func<int> next = same.Next; x = next() + same.Next(); }",
        "[Async] void Act() { for (int i = 0; i < 2; i++) { var local = new Doubler(x % 3); x = local.Next() + i; } }",
        "Flag? flag; [Async] void Make() => flag ??= new(); [Async] void Drop() => flag = null; [Async] void Set() => flag.IsSet = true; " +
            "[Async] void Act() => x = (Help.IsSet(flag) ? 1 : 0) + (Help.IsSet() || Help.IsSet(Flag.None) ? 2 : 0) " +
            "+ (flag is { IsSet: false } ? 4 : 0);",
        "Station station = new(); [Async] void Put(bool it) => station.Inbox.Enqueue(station.Slots[x % 2] = it); " +
            "[Async] void Act() { station.Outer.IsSet ^= station.Inner.IsSet = station.Inbox.Dequeue(); x = (x + 1) % 2; } " +
            "[Async] void Renew() { station.Renew(); station.Spare = new(); } [Async] void Reset() => station = new();",
        "Cell<bool?> cell = new(true); [Async] void Act(bool? next) => x = (cell.Swap(next) == true ? 1 : 0) + cell.Map(it => it is " +
            "null ? 2 : 4);",
        "[Between(0, 9)] int y = 3; [Async] void Act() { Help.Swap(ref x, ref y); var (a, b) = Help.Pair(y); " +
            "x = a + b + Help.Pair<int>().Item1; }",
        "[Async] void Act() { T Pick<T>(T one, T other) => x > 2 ? one : other; " +
            "x = Pick((1, true), (4, false)).Item1 + (Pick(this, null)?.x ?? 0); }",
        "Note? note; [Async] void Act(Note next) { x = note == next ? 1 : note is null ? 2 : note is (1, true) and var same ? " +
            "same.Weight : 3; " +
            "note = next.Flip(); } [Async] void Use() => (x, _) = note; [Async] void Drop() { x = note?.Term ?? 5; note = null; }",
        "Note note = new(0, true); int Clear() { note = null; return 1; } [Async] void Copy() => note = note with { Term = 1 }; " +
            "[Async] void Act() => x = note.Equals(note) && note != null ? (note ?? new(1, true)).Weight + Clear() : 0;",
        "[Capacity(1)] Queue<Letter> mail = new(); " +
            "[Async] void Send(Letter letter) => mail.Enqueue(new(letter.Note) { IsRead = false }); " +
            "[Async] void Act() => x = mail.TryDequeue(out var letter) && letter is { IsRead: false, Note.IsUp: true } " +
            "? letter.Note.Term : 7;",
        "object gate = new object(); static readonly Lock All = new(); [Async] void Act() { lock (gate) lock (All) lock (this) x = 1; }",
        "static readonly int[] Next = [2, 0, 1]; static readonly (int, bool)[] Pairs = { (1, true) }; " +
            "[Async] void Act() => x = Next[x] + (Next.Contains(x + 2) ? 0 : Pairs.Length - Pairs[0].Item1);",
    ];

    [Fact]
    public void Each_use_means_what_it_does_compiled()
    {
        var sources = Members.Select((members, index) =>
            $"#nullable enable annotations\nnamespace Case{index}; [Template] partial class Agent {{ [Between(0, 9)] int x; {members} }}");
        var compilation = Subject.Compile([.. sources, Types]);
        var assembly = Subject.Load(compilation);

        Assert.All(Members.Index(), member =>
            Assert.InRange(new Subject(compilation, $"Case{member.Index}.Agent").AssertAgrees(assembly).States, 2, int.MaxValue));
    }

    [Fact]
    public void The_reference_checker_finds_the_same_states_and_verdicts()
    {
        const string Source = """
            #nullable enable annotations
            [Environment] partial class Desk { public ICounter Count = new Doubler(0); public Note? Last; }
            [Template] partial class Agent
            {
                Flag? flag;
                [Async] void Act(Desk desk, [Between(0, 2)] int term, bool isUp)
                {
                    try { desk.Last = desk.Count.Next() == term ? throw new TimeoutException() : new(term, isUp); }
                    catch (TimeoutException) { flag = new() { IsSet = true }; flag.IsSet = isUp; }
                }
            }
            """;
        var assembly = Subject.Load(Subject.Compile([Source, Types]));
        var (model, reference) = (Subject.ModelIn(assembly, "Agent"), new ObjectSystem(new ObjectModel(assembly.GetType("Agent")!), [2]));
        string[] formulas =
        [
            "AG env.Count.Level != 2", "AG env.Count.Level < 7", "forall i: AG (i.flag.IsSet == true -> i.flag.HasValue)",
            "forall i: AG (i.flag.HasValue -> env.Last.HasValue)", "AG (env.Last.Weight == 2 -> env.Last.IsUp == true)",
        ];

        Assert.Equal(reference.Graph.Count, (int)model.CountStates(2));
        Assert.All(formulas, formula => Assert.Equal(
            reference.Satisfies(formula, false), model.Spec(formula.Replace("env.", "Desk.")).Verify(agents: 2).Outcome == Outcome.Holds));
    }

    [Theory]
    [InlineData("var old = a; a = new(); old.IsSet = true;", "an instance of 'Flag' while it is replaced")]
    [InlineData("var old = station.Outer; station = new(); old.IsSet = true;", "an instance of 'Station' while it is replaced")]
    [InlineData("var old = station.Outer; station.Renew(); old.IsSet = true;", "an instance of 'Flag' while a call replaces it")]
    [InlineData("a = b;", "an object that is not plainly new, although each has one owner")]
    [InlineData("a = new() { IsSet = a.IsSet };", "an object that is made from more than plain values")]
    [InlineData("var some = a; some = b;", "an assignment to a variable that holds an object")]
    [InlineData("counter = new Doubler(1);", "another class in place of 'Counter'")]
    [InlineData("x = a == b ? 1 : 0;", "a value of type 'Flag'")]
    [InlineData("x = Table[0]++;", "the static field 'Agent.Table', which is not const")]
    [InlineData("Array.Clear(Table);", "the static field 'Agent.Table', which is not const")]
    [InlineData("void Deep<T>(T value) => Deep(Help.Pair(value)); Deep(1);",
        "'Agent.Deep', which has type arguments that are nested more than 6 levels deep")]
    public void What_only_real_objects_can_show_is_left_to_them(string body, string what)
    {
        const string Fields =
            "Flag a = new(), b = new(); Station station = new(); Counter counter = new(0); static readonly int[] Table = [1];";

        var omissions = Subject.WithMembers($"{Fields} [Async] void Act() {{ {body} }}", Types).Lower().Omissions;

        Assert.EndsWith($" uses {what}", Assert.Single(omissions).Cause.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("a = b;", "leaves one object in both Agent.a and Agent.b")]
    [InlineData("a = null;", "leaves null in Agent.a, which must hold an object")]
    [InlineData("a = new Doubler(0);", "leaves an instance of Doubler in Agent.a, whose class is Counter")]
    public void An_object_has_one_owner_and_one_class(string body, string complaint)
    {
        var subject = Subject.WithMembers($"Counter a = new(0), b = new(0); [Async] void Act() {{ {body} }}", Types);
        var model = Subject.ModelIn(Subject.Load(subject.Compilation), "Agent");

        Assert.Contains(complaint, Assert.Throws<ModelException>(() => model.CountStates(1)).Message, StringComparison.Ordinal);
    }
}
