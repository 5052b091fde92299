using PiisDsl.Tests.Properties;

namespace PiisDsl.Tests.Collections;

/// <summary>
/// One collection of a random model, with what code and formulas can do with it. An action has the hub <c>h</c>, the other agent <c>p</c>,
/// the others <c>others</c> and the message <c>m</c>. A formula has <c>i</c> and <c>j</c>.
/// </summary>
/// <param name="Fills">They put something in. With the first of <paramref name="Empties"/> they keep the collection finite.</param>
internal sealed record Part(string OfNode, string OfHub, string[] Fills, string[] Empties, string[] Tests, string[] Atoms);

/// <summary>
/// Writes a random model with a collection, and questions about it. Agents go round the values of two flags, as in a protocol.
/// </summary>
internal sealed class RandomCollections(Dice dice, int kind)
{
    public static readonly Part[] Parts =
    [
        new(
            "public readonly HashSet<Node> S = [];",
            "",
            ["S.Add(p);", "p.S.Add(this);", "others.ForEach(o => S.Add(o));", "others.ForEach(o => { if (o.A) o.S.Add(this); });",
                "S.UnionWith(p.S); S.Add(p);"],
            ["S.Clear();", "S.Remove(p);", "others.ForEach(o => o.S.Remove(this));", "S.RemoveWhere(x => !x.B);",
                "foreach (var x in S) x.B = false;"],
            ["S.Contains(p)", "S.Count == 0", "S.Count > 1", "others.All(S.Contains)", "S.Any(x => x.A)", "S.All(x => x.S.Contains(this))",
                "S.Overlaps(p.S)"],
            ["i.S.Contains(j)", "j.S.Contains(i)", "i.S.Contains(i)", "(i.S.Count > 1)", "(j.S.Count == 0)"]),
        new(
            "",
            "[Visible] public readonly HashSet<Node> S = [];",
            ["h.S.Add(this);", "h.S.Add(p);", "others.ForEach(o => { if (o.B) h.S.Add(o); });"],
            ["h.S.Remove(this);", "h.S.Clear();", "h.S.Remove(p);", "foreach (var x in h.S) { x.A = true; h.S.Remove(x); }"],
            ["h.S.Contains(this)", "h.S.Count == 0", "h.S.Count == 2", "h.S.Count(x => x.A) < 2", "h.S.All(x => x == this)",
                "h.S.Any(x => x.B)"],
            ["env.S.Contains(i)", "env.S.Contains(j)", "(env.S.Count > 2)", "(env.S.Count == 0)"]),
        new(
            "[Between(0, 1)] public readonly Dictionary<Node, int> D = [];",
            "",
            ["D[p] = B ? 0 : 1;", "p.D.TryAdd(this, 1);", "D[this] = p.D.GetValueOrDefault(this);",
                "others.ForEach(o => D[o] = o.A ? 1 : 0);"],
            ["D.Clear();", "D.Remove(p);", "foreach (var (x, v) in D) { if (v == 1) D.Remove(x); }",
                "if (D.Remove(p, out int v)) p.B = v == 1;"],
            ["D.ContainsKey(p)", "D.TryGetValue(p, out int w) && w == 1", "D.Count > 0 && D.Values.Max() == 0",
                "D.Any(e => e.Value == 1 && e.Key.A)", "D.Count == 0"],
            ["(i.D[j] == 1)", "(j.D[i] == null)", "i.D.ContainsKey(j)", "(i.D.Count > 1)"]),
        new(
            "",
            "public readonly HashSet<Mail> M = [];",
            ["h.M.Add(new(this, p));", "h.M.Add(new(this, this));",
                "if (h.M.Remove(m)) h.M.Add(m with { To = this }); else h.M.Add(new(this, p));"],
            ["h.M.RemoveWhere(x => x.From == this);", "if (h.M.Remove(m)) m.To.B = true;", "h.M.Clear();"],
            ["m.To == this && h.M.Contains(m)", "h.M.Any(x => x.To == this)", "h.M.Any(x => x.From != this && x.To != this)",
                "h.M.Count < 2", "h.M.Count == 0"],
            ["env.M.Contains(i, j)", "env.M.Contains(i, i)", "(env.M.Count > 1)"]),
        new(
            "",
            "public readonly Dictionary<Node, Node?> D = [];",
            ["h.D[this] = p;", "h.D[p] = null;", "h.D[this] = h.D.GetValueOrDefault(p, this);"],
            ["h.D.Remove(this);", "h.D.Clear();", "if (h.D.GetValueOrDefault(this) is { } x) x.A = true; h.D.Remove(this);"],
            ["h.D.ContainsValue(this)", "h.D.TryGetValue(this, out var w) && w == p", "h.D.Count == 0", "h.D.Keys.Any(x => x.B)"],
            ["(env.D[i] == j)", "(env.D[i] == env.D[j])", "env.D.ContainsKey(j)"]),
        new(
            "",
            "public readonly Queue<Node> Q = new();",
            ["if (!h.Q.Contains(this)) h.Q.Enqueue(this);", "if (h.Q.Count < 3) h.Q.Enqueue(this);", "if (h.Q.Count < 2) h.Q.Enqueue(p);"],
            ["if (h.Q.TryDequeue(out var x)) x.B = true;", "if (h.Q.Count > 0) h.Q.Dequeue();", "h.Q.Clear();",
                "foreach (var x in h.Q) x.B = false;"],
            ["h.Q.TryPeek(out var w) && w == this", "h.Q.Count == 0", "h.Q.Contains(p)", "h.Q.Count(x => x == this) > 1",
                "h.Q.All(x => x.A)"],
            ["env.Q.Contains(i)", "(env.Q[0] == i)", "(env.Q[1] == j)", "(env.Q.Count > 1)"]),
        new(
            "",
            "public readonly List<Node> Q = [];",
            ["if (!h.Q.Contains(this)) h.Q.Add(this);", "if (h.Q.Count < 3) h.Q.Insert(0, this);",
                "if (h.Q.Count is 1 or 2) h.Q.Insert(1, p); else h.Q.Clear();"],
            ["h.Q.Remove(this);", "if (h.Q.Count > 0) { h.Q[^1].B = true; h.Q.RemoveAt(h.Q.Count - 1); }",
                "if (h.Q.Count > 0) h.Q.RemoveAt(0);"],
            ["h.Q.Count > 0 && h.Q[0] == this", "h.Q.Count > 0 && h.Q[^1] == this", "h.Q.Exists(x => x.B)",
                "h.Q.FirstOrDefault(x => x.A) == this", "h.Q.Count == 0"],
            ["env.Q.Contains(j)", "(env.Q[0] == i)", "(env.Q.Count == 2)"]),
        new(
            "public readonly Queue<bool> Q = new();",
            "",
            ["if (p.Q.Count < 2) p.Q.Enqueue(A);", "if (Q.Count == 0) { Q.Enqueue(true); Q.Enqueue(p.B); }"],
            ["if (Q.TryDequeue(out bool x)) p.B = x;", "Q.Clear();"],
            ["Q.Contains(false)", "Q.Count > 0 && Q.Peek()", "Q.Count == 0"],
            ["i.Q.Contains(true)", "(j.Q[0] == false)", "(i.Q.Count == 2)"]),
        new(
            "",
            "public readonly Queue<Note> Q = new();",
            ["if (h.Q.Count < 3) h.Q.Enqueue(new(this, B));",
                "if (h.Q.Count == 0) { h.Q.Enqueue(new(p, true)); h.Q.Enqueue(new(p, false)); }"],
            ["if (h.Q.TryDequeue(out var x)) x.From.B = x.IsSet;", "if (h.Q.Count > 0) h.Q.Dequeue().From.A = false;"],
            ["h.Q.Any(x => x.From == this)", "h.Q.TryPeek(out var w) && w.IsSet", "h.Q.Count == 0", "h.Q.Count == 1"],
            ["env.Q.Contains(i, true)", "env.Q.Contains(j, false)", "(env.Q[0].From == i)", "(env.Q.Count > 1)"]),
    ];

    static readonly (string From, string To)[] Round =
        [("!A && !B", "A = true;"), ("A && !B", "B = true;"), ("A && B", "A = false;"), ("!A && B", "B = false;")];

    readonly Part part = Parts[kind];

    public string Write(string space) => $$"""
        using System.Collections.Generic;
        using System.Linq;
        namespace {{space}};
        public readonly record struct Mail(Node From, Node To);
        public readonly record struct Note(Node From, bool IsSet);
        [Environment] public partial class Hub { {{part.OfHub}} }
        [Template(Topology = Topology.{{dice.OneOf("None", "None", "None", "Line")}})] public partial class Node
        {
            public bool A, B; {{part.OfNode}}
            {{Action(0, dice.Percent(50) ? Test() : "true", dice.OneOf(part.Fills))}}
            {{Action(1, Test(), dice.Percent(30) ? dice.OneOf(part.Empties) : "")}}
            {{Action(2, dice.Percent(30) ? Test() : "true", dice.OneOf(part.Empties))}}
            {{(dice.Percent(50) ? Action(3, "true", part.Empties[0]) : "")}}
        }
        """;

    public Question NextQuestion()
    {
        var (body, isLiveness) = dice.Below(10) switch
        {
            < 3 => ($"AG !({Atom()} && {Atom()})", false),
            < 6 => ($"AG !({Atom()} && {Atom()} && {Atom()})", false),
            < 8 => ($"AG ({Atom()} -> K(i, {Atom()} || {Atom()}))", false),
            8 => ($"AG ({Atom()} -> AG ({Atom()} || {Atom()}))", false),
            _ => ($"AG ({Atom()} -> AF ({Atom()} || {Atom()}))", true),
        };
        return new Question($"forall i, j: {body}", isLiveness);
    }

    string Test() => $"{(dice.Percent(35) ? "!" : "")}({dice.OneOf(part.Tests)})";

    string Atom() => (dice.Percent(35) ? "!" : "") + (dice.Percent(50) ? dice.OneOf(part.Atoms) : dice.OneOf("i.A", "i.B", "j.A", "j.B"));

    static string Action(int stage, string test, string change)
    {
        string body = $"if (!({Round[stage].From} && {test})) return false; {Round[stage].To} {{ {change} }} return true;";
        string[] parameters = ["Hub h", "Node p", "Mail m", "Others<Node> others"];
        var used = parameters.Where(
            parameter => parameter == "Hub h" || System.Text.RegularExpressions.Regex.IsMatch(body, $@"\b{parameter.Split(' ')[1]}\b"));
        return $"[Async] bool Act{stage}({string.Join(", ", used)}) {{ {body} }}";
    }
}
