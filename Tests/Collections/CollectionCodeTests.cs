using PiisDsl.Tests.Generator.Evaluation;
using PiisDsl.Tests.Properties;

namespace PiisDsl.Tests.Collections;

/// <summary>Each use of a collection runs lowered and compiled, from random states, and must do the same.</summary>
public sealed class CollectionCodeTests
{
    const int RandomStates = 30;

    const string Types = """
        enum Kind { Ask, Tell }
        readonly record struct Slot([Between(0, 1)] int Row, bool IsFull);
        sealed record Note(Kind Kind, bool IsUrgent);
        sealed class Tally
        {
            [Between(0, 1)] public int Votes;
            readonly HashSet<Kind> kinds = [];
            public bool Take() => kinds.Remove(Kind.Ask);
        }
        """;

    static readonly (string Fields, string[] Bodies)[] Uses =
    [
        ("readonly HashSet<Agent> s = []; HashSet<Agent> t = new();",
        [
            "x = (s.Add(p) ? 1 : 0) + (s.Add(p) ? 2 : 0) + (t.Remove(this) ? 4 : 0);",
            "x = s.Count + (2 * s.Count(a => a.x > 4)); p.s.Clear();",
            "x = s.RemoveWhere(a => a.x % 2 == 0);",
            "s.UnionWith(p.t); t.ExceptWith(p.s);",
            "s.IntersectWith(t); t = [this, p];",
            "t = [.. t, .. p.s];",
            "t = new HashSet<Agent>(s);",
            "x = (s.IsSubsetOf(t) ? 1 : 0) + (s.IsSupersetOf(p.s) ? 2 : 0) + (s.SetEquals(t) ? 4 : 0); b = s.Overlaps(t);",
            "x = s.Any() ? s.Max(a => a.x) : s.Select(a => a.x).Min();",
            "b = s.All(t.Contains) && !s.Where(a => a != this).Any(a => a.s.Contains(this));",
            "foreach (var a in s) { if (a.b) continue; t.Add(a); a.x = 3; }",
            "foreach (var a in s) s.Remove(a);",
            "var mine = p.s; mine.Add(p);",
            "static bool Put(HashSet<Agent> into, Agent who) => into.Add(who); b = Put(s, p) & Put(p.t, this);",
            "others.ForEach(o => s.Add(o)); b = others.All(t.Contains);",
        ]),
        ("[Between(1, 3)] readonly HashSet<int> n = [2]; readonly HashSet<Slot> slots = []; readonly HashSet<Note> notes = []; " +
            "readonly HashSet<(Agent? Who, Kind Kind)> pairs = [];",
        [
            "b = n.Contains(x) || n.Remove(x - 5); n.Add((x % 3) + 1);",
            "x = n.Count > 0 ? n.Max() + n.Min() : 0;",
            "b = slots.Add(new(x % 2, b)) && slots.Any(slot => slot is { Row: 1, IsFull: false });",
            "b = notes.Add(new(Kind.Tell, b)) || notes.Any(note => note.IsUrgent);",
            "b = pairs.Add((b ? p : null, Kind.Ask)); x = pairs.Count(pair => pair.Who is null);",
            "foreach (var (who, kind) in pairs) { if (who == p) pairs.Remove((who, kind)); }",
        ]),
        ("[Between(0, 3)] readonly Dictionary<Agent, int> d = []; readonly Dictionary<Kind, Agent?> e = new() { [Kind.Ask] = null };",
        [
            "x = d[p];",
            "d[p] = x % 4; d[this] ^= 1;",
            "d.Add(p, 1);",
            "b = d.TryAdd(p, 2); x = d.GetValueOrDefault(this) + d.GetValueOrDefault(p, 5);",
            "b = d.TryGetValue(p, out x);",
            "if (d.Remove(p, out int old)) x = old; b = d.Remove(this);",
            "b = d.ContainsKey(e[Kind.Tell]!);",
            "b = e.ContainsValue(p) || d.ContainsValue(x); e[Kind.Tell] = this;",
            "x = d.Values.Count(value => value > 1) + d.Keys.Count + (d.Any(pair => pair.Key.x == pair.Value) ? 4 : 0);",
            "x = d.Values.Min();",
            "foreach (var (who, value) in d) d[who] = (value + 1) % 4;",
            "foreach (var who in d.Keys) who.b = true; d.Clear();",
            "try { x = d[p]; } catch (KeyNotFoundException) { x = 9; }",
        ]),
        ("readonly Dictionary<Agent, HashSet<Kind>> sets = []; [Capacity(2)] readonly Dictionary<Agent, Queue<bool>> queues = []; " +
            "readonly Dictionary<bool, Tally> tallies = []; readonly Dictionary<Agent, Slot> rows = [];",
        [
            "sets[p] = []; sets[this].Add(Kind.Tell);",
            "sets.TryAdd(p, []); b = sets[p].Add(Kind.Ask); x = sets.Values.Count(set => set.Count > 1);",
            "if (!queues.ContainsKey(p)) queues[p] = new(); if (queues[p].Count < 2) queues[p].Enqueue(b);",
            "b = queues.TryGetValue(p, out var queue) && queue.TryDequeue(out bool head) && head;",
            "if (!tallies.ContainsKey(b)) tallies.Add(b, new Tally()); tallies[b].Votes ^= 1; b = tallies[b].Take();",
            "rows[p] = rows.GetValueOrDefault(this) with { IsFull = true }; x = rows[p].Row; sets.Remove(p);",
        ]),
        ("[Capacity(3)] readonly List<Agent> l = []; [Capacity(3), Between(0, 2)] List<int> m = [1];",
        [
            "l.Add(p); b = l.Remove(this);",
            "l.Insert(x % 4, p);",
            "l.RemoveAt(x % 3);",
            "b = l[0] == l[^1] && l[l.Count - 1].b; m[x % 2] = 2;",
            "x = l.IndexOf(p) + m.FindIndex(item => item > 0) + 2; b = l.Contains(this);",
            "x = m.RemoveAll(item => item == x % 3);",
            "b = m.Exists(item => item == 0) || m.TrueForAll(item => item > 1); x = m.Sum();",
            "x = m.FirstOrDefault(item => item > 0) + m.Last();",
            "foreach (var a in l) { if (a.b) break; x = (x + a.x) % 10; }",
            "l.ForEach(a => a.b = !a.b); m = [2, x % 3];",
            "m[0]++; m[0] %= 3; l.Clear();",
        ]),
        ("[Capacity(1)] readonly Queue<Letter> q = new();",
        [
            "x = q.Dequeue().To.x;",
            "b = q.Any(letter => letter.To.b);",
        ]),
    ];

    [Fact]
    public void Each_use_means_what_it_does_compiled()
    {
        var cases = Uses.SelectMany(use => use.Bodies, (use, body) => (use.Fields, Body: body)).ToList();
        var compilation = Subject.Compile([.. cases.Select((each, index) => Source($"Case{index}", each.Fields, each.Body)), Types]);
        var assembly = Subject.Load(compilation);

        Assert.All(cases.Index(), each =>
        {
            var comparison = new StepComparison(Subject.ModelIn(assembly, $"Case{each.Index}.Agent"), agents: 2);
            comparison.AddRandomStates(new Dice(stream: 22, (ulong)each.Index), RandomStates);
            string? difference = comparison.FindDifference(mostStates: 2 * RandomStates);
            Assert.True(difference is null, difference);
            Assert.Empty(comparison.GivenUp);
        });
    }

    [Theory]
    [InlineData("b = s.First().b;", "DependsOnOrder")]
    [InlineData("x = s.ElementAt(0).x;", "DependsOnOrder")]
    [InlineData("foreach (var a in s) { if (a.b) break; a.b = true; }", "DependsOnOrder")]
    [InlineData("foreach (var a in s) x = a.x;", "DependsOnOrder")]
    [InlineData("foreach (var a in s) s.Add(p);", "DependsOnOrder")]
    [InlineData("foreach (var a in s) a.b = s.Any(other => other.b);", "DependsOnOrder")]
    [InlineData("foreach (var (who, kind) in pairs) who.b = kind == Kind.Ask;", "DependsOnOrder")]
    [InlineData("others.ForEach(o => s.Add(p));", "BadOthers")]
    [InlineData("b = others.Any(s.Add);", "BadOthers")]
    public void Code_that_may_depend_on_an_order_is_an_error(string body, string kind)
    {
        const string Fields = "readonly HashSet<Agent> s = []; readonly HashSet<(Agent Who, Kind Kind)> pairs = [];";

        var omissions = new Subject(Subject.Compile([Source("Case", Fields, body), Types]), "Case.Agent").Lower().Omissions;

        Assert.Equal(kind, Assert.Single(omissions).Cause.Kind.ToString());
    }

    static string Source(string space, string fields, string body) => $$"""
        #nullable enable annotations
        namespace {{space}};
        [Template] partial class Agent
        {
            public readonly record struct Letter(Agent To, bool IsRead);
            [Between(0, 9)] int x; bool b; {{fields}}
            [Async] void Act(Agent p, Others<Agent> others) { {{body}} }
        }
        """;
}
