namespace PiisDsl.Tests.Properties.Linked;

/// <summary>Makes one question about a random model whose agents refer to each other.</summary>
internal sealed class RandomLinkedFormulas(Dice dice, LinkedPlan plan)
{
    readonly (string Name, string Template)[] variables =
    [
        .. "ijk".Take(dice.OneOf(1, 1, 2, 2, 2, 3)).Select((name, index) =>
            ($"{name}", plan.Second != SecondTemplate.None && index == 0 && dice.Percent(40) ? "Peer" : "Node")),
    ];

    public Question Next()
    {
        var (body, isLiveness) = dice.Below(14) switch
        {
            < 3 => ($"AG !({Atom()} && {Atom()})", false),
            < 6 => ($"AG !({Atom()} && {Atom()} && {Atom()})", false),
            < 8 => ($"AG ({Atom()} -> K(i, {Atom()} || {Atom()}))", false),
            8 => ($"AG ({Atom()} -> AG ({Atom()} || {Atom()}))", false),
            9 => ($"AG ({Atom()} -> {dice.OneOf("exists", "forall")} Node x: {Not()}x.{Flag()})", false),
            10 => ($"AG (deadlock -> {Atom()})", false),
            11 => ($"AG ({Atom()} -> AF ({Atom()} || {Atom()}))", true),
            12 => ($"A G F ({Atom()} || {Atom()})", true),
            _ => ($"AF ({Atom()} || exists Node x: x.{Flag()})", true),
        };
        var bindings = variables.Select(variable => $"{variable.Template} {variable.Name}");
        return new Question($"forall {string.Join(", ", bindings)}: {body}", isLiveness);
    }

    /// <summary>An invariant that names no agent, and says that one exists.</summary>
    public Question NextAboutSomeAgent()
    {
        string flag = $"{Not()}x.{Flag()}";
        List<string> claims =
        [
            $"exists Node x: {flag}",
            $"exists Node x: {flag} || {Not()}x.{Flag()}",
            $"(exists Node x: {flag}) || !deadlock",
            $"(exists Node x: {flag}) || exists Node x, Node y: x.A == y.{Flag()}",
        ];
        if (plan.HasReference)
            claims.Add($"exists Node x: x.R == null || {flag}");
        List<string> premises = ["true", .. plan.HasHub ? ["env.G", "!env.G"] : Array.Empty<string>()];
        if (plan.HasOwner)
            premises.AddRange("env.Owner != null", "env.Owner != null");
        return new Question($"AG ({dice.OneOf(premises)} -> {dice.OneOf(claims)})", Fair: false);
    }

    string Not() => dice.Percent(35) ? "!" : "";

    string Flag() => dice.OneOf("A", "B");

    string Atom()
    {
        var (owner, template) = dice.OneOf(variables);
        List<string> options = [$"{owner}.{Flag()}", $"{owner}.{Flag()}", $"{owner}.{Flag()}"];
        if (plan.HasHub)
            options.Add(plan.HasQueue ? "(env.Line.Count == 2)" : "env.G");
        if (plan.Extra == LinkedPlan.Pair)
            options.AddRange($"{owner}.Pair.HasValue", $"({owner}.Pair.Y == {Agent()})");
        if (plan.HasReference)
            options.AddRange($"({owner}.R == {Agent()})", $"({owner}.R == {Agent()})");
        if (plan.HasOwner)
            options.Add($"(env.Owner == {Agent()})");
        if (plan.Topology != Topology.None && template == "Node")
            options.AddRange($"{owner}.IsFirst", $"({owner}.Next == {Agent()})");
        if (plan is { Topology: not Topology.None, Second: SecondTemplate.None } && Agent() is not "null" and var other)
            options.Add($"({owner} < {other})");
        return Not() + dice.OneOf(options);
    }

    string Agent()
    {
        var nodes = variables.Where(variable => variable.Template == "Node" || plan.Second == SecondTemplate.Derived);
        List<string> options = ["null", .. nodes.Select(variable => variable.Name)];
        if (plan.HasReference)
            options.Add($"{dice.OneOf(variables).Name}.R");
        if (plan.HasOwner)
            options.Add("env.Owner");
        return dice.OneOf(options);
    }
}
