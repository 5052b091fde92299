namespace PiisDsl.Tests.Properties.Linked;

/// <summary>Writes the C# of a random model whose agents refer to each other.</summary>
internal sealed class RandomLinkedSource(Dice dice, LinkedPlan plan)
{
    /// <summary>A round through the values of the two flags, as in a protocol. Wholly random actions are seldom enabled.</summary>
    static readonly (string From, string To)[] Round =
        [("!A && !B", "A = true;"), ("A && !B", "B = true;"), ("A && B", "A = false;"), ("B", "A = B = false;")];

    int actions;

    public string Write(string space)
    {
        string topology = $"Topology = Topology.{plan.Topology}";
        List<string> lines = [$"namespace {space};", $"[Template({topology})] public partial class Node", .. Agent(isNode: true)];
        if (plan.HasHub)
            lines.AddRange(["[Environment] public partial class Hub", .. Hub()]);

        string instances = $"Instances = {dice.OneOf(0, 0, 1, 2)}";
        if (plan.Second == SecondTemplate.Unrelated)
            lines.AddRange([$"[Template({instances})] public partial class Peer", .. Agent(isNode: false)]);
        if (plan.Second == SecondTemplate.Derived)
            lines.AddRange([$"[Template({instances})] public partial class Peer : Node", "{", Action(Caller.Node, dice.Below(4)), "}"]);
        if (plan.Second != SecondTemplate.None)
            lines.Add("[Composition(typeof(Node), typeof(Peer))] public partial class Both;");
        return string.Join("\n", lines);
    }

    IEnumerable<string> Agent(bool isNode)
    {
        yield return "{";
        yield return $"    public bool A, B; {(plan.HasReference ? "public Node? R;" : "")} {plan.Extra}";
        if (dice.Percent(20))
            yield return $"    [Initial] void Start(bool c) => {dice.OneOf(Starts(isNode))};";
        foreach (int stage in isNode ? dice.OneOf<int[]>([0, 1], [0, 1, 2], [0, 1, 3], [0, 1, 2, 3]) : [0, dice.Between(1, 3)])
            yield return Action(isNode ? Caller.Node : Caller.Peer, stage);
        if (dice.Percent(20))
            yield return Handler($"Act{actions - 1}");
        if (dice.Percent(10))
            yield return $"    [Sync] bool Tick() {{ if ({Flag()}) return false; {Change()} return true; }}";
        if (plan.HasHub)
            yield return "    [Async] bool Touch(Hub hub) => false;";
        yield return "}";
    }

    List<string> Starts(bool isNode)
    {
        List<string> starts = ["A = c", "(A, B) = (c, !c)"];
        if (isNode && plan.HasReference)
            starts.Add("R = c ? this : null");
        if (isNode && plan.Topology != Topology.None)
            starts.AddRange("A = IsFirst", "B = c && IsFirst", plan.HasReference ? "R = Next" : "B = Next is null");
        return starts;
    }

    IEnumerable<string> Hub()
    {
        yield return "{";
        yield return $"    [Visible] public bool G; {(plan.HasOwner ? "public Node? Owner;" : "")}";
        if (plan.HasQueue)
            yield return "    [Capacity(2)] public System.Collections.Generic.Queue<Node> Line = new();";
        string mark = plan.HasOwner ? "Owner = p" : "p.B = true";
        string link = plan.HasReference ? "o.R = p" : "o.A = true";
        string[] starts =
        [
            $"void Start(Node p) => {mark};",
            $"void Start(Node? p, Others<Node> others) => others.ForEach(o => {link});",
            "bool Start(Others<Node> others) => others.Count(o => o.A) <= 1;",
            "void Start(Node p, bool c) => (p.A, G) = (true, c && p.B);",
        ];
        if (dice.Percent(35))
            yield return $"    [Initial] {dice.OneOf(starts)}";
        if (dice.Percent(40))
            yield return Action(Caller.Hub, dice.OneOf("!G", "true"), "G = !G;", isOpening: false);
        yield return "}";
    }

    string Action(Caller caller, int stage) => Action(caller, Round[stage].From, Round[stage].To, isOpening: stage == 0);

    string Action(Caller caller, string from, string to, bool isOpening) =>
        $"    {Attribute()} bool Act{actions++}{new RandomLinkedBody(dice, plan, caller).Write(from, to, isOpening)}";

    string Attribute() => dice.OneOf("[Async]", "[Async]", "[Async]", "[Async(Optional = true)]", "[Async(Strong = true)]");

    string Handler(string action)
    {
        string refusal = dice.Percent(50) ? $"if ({Flag()}) return false; " : "";
        return $"    [{dice.OneOf("OnOthers", "OnPartner")}(nameof({action}))] bool Answer() {{ {refusal}{Change()} return true; }}";
    }

    string Flag() => dice.OneOf("A", "B", "!A", "A && B", plan.HasReference ? "R is not null" : "!B");

    string Change() => dice.OneOf("A = false;", "B = true;", "B = A;", plan.HasReference ? "R = null;" : "A = !A;");
}
