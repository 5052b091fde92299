using PiisDsl.Tests.Properties;

namespace PiisDsl.Tests.Counters;

/// <summary>Writes a random model whose agents pass through three phases, mostly under guards that compare counts.</summary>
internal sealed class RandomCountingSource(Dice dice)
{
    const int Phases = 3;

    readonly bool hasVotes = dice.Percent(25);
    readonly bool hasOwner = dice.Percent(25);

    public string Write(string space) => $$"""
        #nullable enable
        using PiisDsl;
        namespace {{space}};

        [Environment]
        public partial class Hub
        {
            public bool G, H;
            {{(hasOwner ? "public Node? Owner;" : "")}}
            [Async] bool Raise(Others<Node> all) => !G && {{Comparison()}} && (G = true);
            [Async] bool Mark(Others<Node> all) => !H && {{Comparison()}} && (H = true);
        }

        [Template]
        public partial class Node
        {
            [Between(0, {{Phases - 1}})] public int P;
            {{(hasVotes ? "public Node? Vote;" : "")}}
            {{string.Join("\n    ", Enumerable.Range(0, dice.Between(2, 4)).Select(Action))}}
        }
        """;

    public Question Ask() => dice.Below(10) switch
    {
        0 => Question.NoDeadlock,
        1 => new($"AG !({Shared()} && {Shared()})", Fair: false),
        2 => new($"forall i, j: AG !({Phase("i")} && {Phase("j")} && {Shared()})", Fair: false),
        3 => new($"AG ({Shared()} -> exists k: {Phase("k")})", Fair: false),
        4 => new($"AG (deadlock -> {Shared()} || {Shared()})", Fair: false),
        5 => new($"AF ({Shared()} || {Shared()})", Fair: true),
        6 => new($"forall i: AG ({Phase("i")} -> AF ({Phase("i")} || {Shared()}))", Fair: true),
        7 => new($"A F G ({Shared()} || forall k: !({Phase("k")}))", Fair: true),
        8 => new($"forall i: AG ({Phase("i")} -> K(i, {Shared()} || exists k: {Phase("k")}))", Fair: false),
        _ => new($"forall i: AG !({Phase("i")} && {Shared()})", Fair: false),
    };

    string Shared() => dice.OneOf("env.G", "env.H", "env.G", "env.H", "!env.G", "!env.H");

    string Phase(string agent) => $"{agent}.P {dice.OneOf("==", "==", "!=")} {dice.Below(Phases)}";

    string Action(int index)
    {
        int from = index == 0 ? 0 : dice.Below(Phases);
        string guard = index == 0 || dice.Percent(30) ? "true"
            : dice.Percent(80) ? Comparison(inAgent: true)
            : dice.OneOf("hub.G", "!hub.H");
        string option = dice.OneOf("", "", "", "", "(Optional = true)", "(Strong = true)");
        int to = dice.Between(index == 0 ? 1 : 0, Phases - 1);
        string body = $"if (P != {from} || !({guard})) return false; P = {to}; {Change()} return true;";
        return $"[Async{option}] bool Step{index}(Hub hub, Others<Node> all{(body.Contains("peer") ? ", Node? peer" : "")}) {{ {body} }}";
    }

    string Change() => dice.Below(10) switch
    {
        < 5 when hasVotes => dice.OneOf("Vote ??= peer ?? this;", "Vote = peer;", "if (Vote != null && Vote != this) Vote.P = 2;"),
        < 5 when hasOwner => dice.OneOf("hub.Owner ??= this;", "hub.Owner = peer;", "if (hub.Owner is { } owner) owner.P = 0;"),
        5 => $"all.ForEach(o => {{ if ({Test(inAgent: true)}) o.P = {dice.Below(Phases)}; }});",
        6 => $"hub.{dice.OneOf("G", "H")} = {Comparison(inAgent: true)};",
        _ => "",
    };

    string Test(bool inAgent) => dice.Below(3) switch
    {
        0 when hasVotes => inAgent ? dice.OneOf("o.Vote == this", "o.Vote == Vote") : "o.Vote == o",
        0 when hasOwner => inAgent ? "o != hub.Owner" : "o != Owner",
        _ => Phase("o"),
    };

    string Comparison(bool inAgent = false)
    {
        string left = $"{dice.OneOf("", "2 * ", "2 * ", "3 * ", "1 + ")}all.Count(o => {Test(inAgent)})";
        string right = dice.OneOf(
            "all.Count()",
            "all.Count() + 1",
            "2 * all.Count()",
            "all.Count() / 2",
            "(all.Count() - 2) / 3 * 2 + 1",
            "all.Count() % 2",
            $"{dice.Between(1, 4)}",
            $"all.Count(o => {Test(inAgent)})");
        return $"{left} {dice.OneOf(">", ">", ">=", "<", "<=", "==")} {right}";
    }
}
