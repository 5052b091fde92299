namespace PiisDsl.Tests.Properties.Linked;

internal enum Caller
{
    Node,
    Peer,
    Hub,
}

/// <summary>Writes the parameters and the body of one random action: some conditions, and then some changes.</summary>
internal sealed class RandomLinkedBody(Dice dice, LinkedPlan plan, Caller caller)
{
    readonly string[] named = dice.OneOf<string[]>([], [], [], ["p"], ["p"], ["p"], ["p", "q"]);
    readonly bool takesOthers = dice.Percent(45);
    readonly bool takesChoice = dice.Percent(12);
    readonly string? hub = caller == Caller.Hub ? "this" : plan.HasHub && dice.Percent(70) ? "hub" : null;

    /// <summary>The class whose agents the others are.</summary>
    readonly string swept = plan.Second != SecondTemplate.None && dice.Percent(35) ? "Peer" : "Node";

    readonly bool mayBeNull = dice.Percent(25);

    bool IsOrdered => plan.Topology != Topology.None;

    /// <param name="from">A condition on the caller's own flags.</param>
    /// <param name="to">A change of them.</param>
    /// <param name="isOpening">The action is the first of a run, so it must not wait for what only others could bring about.</param>
    public string Write(string from, string to, bool isOpening)
    {
        List<string> parameters = [.. named.Select(name => $"Node{(mayBeNull ? "?" : "")} {name}")];
        AddIf(parameters, takesOthers, $"Others<{swept}> others");
        AddIf(parameters, takesChoice, "bool c");
        AddIf(parameters, hub == "hub", "Hub hub");

        List<string> conditions = [from];
        AddIf(conditions, dice.Percent(isOpening ? 5 : 40), Condition());
        AddIf(conditions, named.Length > 0 && dice.Percent(60), $"p?.{Flag()} {(isOpening ? "!=" : dice.OneOf("==", "!="))} true");
        AddIf(conditions, takesOthers && dice.Percent(65), isOpening ? $"others.All(o => !o.{Flag()} || {Test()})" : Query());
        List<string> changes = [.. Enumerable.Range(0, dice.Between(0, 2)).Select(_ => Change())];
        changes.Insert(isOpening ? changes.Count : 0, to);
        AddIf(changes, named.Length > 0 && dice.Percent(60), Use(named.LastOrDefault()));
        AddIf(changes, takesOthers && dice.Percent(35), $"others.ForEach(o => {{ {SweptChange()} }});");
        string body = $"if (!({string.Join(" && ", conditions)})) return false; {string.Join(" ", changes)} return true;";
        return $"({string.Join(", ", parameters)}) {{ {body} }}";
    }

    static void AddIf(List<string> options, bool applies, params string[] more)
    {
        if (applies)
            options.AddRange(more);
    }

    string Use(string? parameter)
    {
        List<string> options = [$"{parameter}?.{Flag()} = {Truth()};"];
        AddIf(options, plan.HasReference, $"{parameter}?.R = {Near()};");
        AddIf(options, plan.HasReference && caller != Caller.Hub, $"R = {parameter};", $"R = {parameter};");
        AddIf(options, hub is not null && plan.HasOwner, $"{hub}.Owner = {parameter};");
        return dice.OneOf(options);
    }

    string Flag() => dice.OneOf("A", "B");

    string Not() => dice.Percent(55) ? "!" : "";

    string OwnFlag() => caller == Caller.Hub ? "G" : Flag();

    /// <summary>A node that the action knows without following a reference.</summary>
    string Near()
    {
        List<string> options = [.. named, .. named];
        AddIf(options, caller == Caller.Node, "this");
        AddIf(options, caller == Caller.Node && IsOrdered, "Next", "Next", "Previous");
        AddIf(options, caller != Caller.Hub && plan.HasReference, "R", "R");
        AddIf(options, hub is not null && plan.HasOwner, $"{hub}.Owner", $"{hub}.Owner");
        return options.Count == 0 ? "default(Node)" : dice.OneOf(options);
    }

    string Agent() =>
        plan.HasReference && dice.Percent(18) ? $"{Near()}{Dot()}R"
        : IsOrdered && dice.Percent(12) ? $"{Near()}{Dot()}{dice.OneOf("Next", "Previous")}"
        : Near();

    string Dot() => plan.IsCareless && dice.Percent(25) ? "!." : "?.";

    string Relation() => IsOrdered && dice.Percent(50) ? dice.OneOf("<", ">", "<=", ">=") : dice.OneOf("==", "!=");

    string Condition()
    {
        List<string> options = [$"{Agent()}{Dot()}{Flag()} {dice.OneOf("==", "!=", "!=")} true"];
        var (left, right) = (Agent(), Agent());
        AddIf(options, left != right, $"{left} {Relation()} {right}", $"{left} {Relation()} {right}");
        AddIf(options, left != "this", $"{left} is {dice.OneOf("null", "null", "not null")}");
        AddIf(options, hub is not null, $"{Not()}{hub}.G");
        AddIf(options, hub is not null && plan.HasQueue, $"({hub}.Line.Count > 0 && {hub}.Line.Peek() == {Near()})");
        AddIf(options, caller == Caller.Node && IsOrdered, $"{Not()}IsFirst");
        AddIf(options, plan.Second == SecondTemplate.Derived, $"{Agent()} is Peer");
        AddIf(options, caller != Caller.Hub && plan.Extra == LinkedPlan.Pair, "Pair is null", "Pair?.Y?.A == true", "Pair?.X == true");
        AddIf(options, caller != Caller.Hub && plan.Extra == LinkedPlan.Bits, $"{Not()}Bits[A ? 1 : 0]", "Bits[1]");
        return dice.OneOf(options);
    }

    string Query() => dice.Below(10) switch
    {
        < 4 => $"others.All(o => {Test()})",
        < 7 => $"{Not()}others.Any(o => {Test()})",
        7 => $"others.Count(o => {Test()}) {dice.OneOf("== 1", ">= 2", "< 2", ">= 3", "% 2 == 0")}",
        8 => $"2 * others.Count(o => {Test()}) > others.Count()",
        _ => $"others.Count() {dice.OneOf("> 2", "== 1", "< 3")}",
    };

    bool SweepsNodes => swept == "Node" || plan.Second == SecondTemplate.Derived;

    string Test()
    {
        List<string> options = [$"{Not()}o.{Flag()}", $"{Not()}o.{Flag()}", "o.A == o.B"];
        AddIf(options, SweepsNodes, $"o {Relation()} {Near()} {dice.OneOf("&&", "||")} {Not()}o.{Flag()}");
        AddIf(options, plan.HasReference, $"o.R {Relation()} {Near()}", "o.R is null", $"o.R{Dot()}{Flag()} == true");
        AddIf(options, SweepsNodes && IsOrdered, $"o.Next?.{Flag()} != o.A", "o.IsFirst || !o.A");
        return dice.OneOf(options);
    }

    string SweptChange()
    {
        List<string> options = [$"o.{Flag()} = {Truth()};", "o.B = o.A;"];
        AddIf(options, SweepsNodes, $"if (o {Relation()} {Near()}) o.{Flag()} = {Truth()};");
        AddIf(options, plan.HasReference, $"o.R = {Near()};", $"if (o.R == {Near()}) o.R = null;", $"o.B = o.R == {Near()};");
        return dice.OneOf(options);
    }

    string Truth() => takesChoice ? "c" : dice.OneOf("true", "true", "false");

    string Change()
    {
        List<string> options = [$"{OwnFlag()} = {Condition()};", $"{Agent()}{Dot()}{Flag()} = {Truth()};"];
        AddIf(options, takesOthers, $"{OwnFlag()} = {Query()};");
        AddIf(options, plan.HasReference, $"{Near()}{Dot()}R = {Agent()};");
        AddIf(options, plan.HasReference && caller != Caller.Hub, $"R = {Agent()};", $"R = {Agent()};", "R = null;");
        AddIf(options, hub is not null, $"{hub}.G = {Truth()};");
        AddIf(options, hub is not null && plan.HasOwner, $"{hub}.Owner = {Agent()};", $"{hub}.Owner = {Near()};", $"{hub}.Owner = null;");
        AddIf(options, hub is not null && plan.HasQueue, QueueChanges());
        AddIf(options, caller != Caller.Hub && plan.Extra == LinkedPlan.Pair, "Pair = null;", $"Pair = (A, {Near()});");
        AddIf(options, caller != Caller.Hub && plan.Extra == LinkedPlan.Bits, $"Bits[B ? 1 : 0] = {Truth()};", $"{Near()}?.Bits[0] = A;");
        return dice.OneOf(options);
    }

    string[] QueueChanges() =>
    [
        $"if ({hub}.Line.Count < {(plan.IsCareless ? 3 : 2)}) {hub}.Line.Enqueue({Near()}!);",
        $"if ({hub}.Line.Count > 0) {hub}.Line.Dequeue()?.{Flag()} = {Truth()};",
    ];
}
