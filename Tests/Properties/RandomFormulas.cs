using PiisDsl.Tests.Reference;

namespace PiisDsl.Tests.Properties;

/// <summary>Makes one sentence of the logic about a model, as text.</summary>
internal sealed class RandomFormulas(Dice dice, TableModel model, Family family)
{
    const string Names = "ijklm";

    readonly bool isWholeLogic = family.HasFlag(Family.WholeLogic);
    readonly bool hasQuantifiers = family.HasFlag(Family.WholeLogic) || family.HasFlag(Family.Quantifiers);

    /// <summary>Those in scope.</summary>
    readonly List<(string Name, string Template)> variables = [];

    public string Next()
    {
        bool bindsNone = dice.Percent(hasQuantifiers ? 30 : 8) && (hasQuantifiers || model.Environment is not null);
        string bindings = Bind(bindsNone ? 0 : dice.OneOf(1, 1, 1, 2, 2, 2, hasQuantifiers ? 1 : 3));
        string body = dice.Below(11) switch
        {
            0 => $"AG {Plain()}",
            1 => $"AG ({Atom()} -> {Knows(Plain())})",
            2 or 3 => $"AG ({Atom()} -> AF {State(dice.Below(2))})",
            4 => $"AF {State(dice.Below(2))}",
            5 or 6 => $"AG ({Atom()} -> {State(2)})",
            7 => $"A {Path(3)}",
            8 => $"A (G F {Atom()} -> {dice.OneOf("G F", "F G")} {State(dice.Below(2))})",
            9 => $"AG ({Atom()} -> AF {Plain()} || {dice.OneOf($"AF {Plain()}", Knows($"AF {Plain()}"), $"A G F {Atom()}")})",
            _ => State(3),
        };

        // The conjunction keeps a quantifier that opens the body from counting as outermost.
        if (hasQuantifiers)
            body = body.StartsWith('A') ? body : $"true && {body}";
        return bindsNone ? body : $"forall {bindings}: {body}";
    }

    string Bind(int count)
    {
        var names = Names.Skip(variables.Count).Take(count);
        var added = names.Select(name => (Name: $"{name}", Template: dice.OneOf(model.Templates).Name)).ToList();
        variables.AddRange(added);
        return string.Join(", ", added.Select(each => model.Templates.Length > 1 ? $"{each.Template} {each.Name}" : each.Name));
    }

    string Quantified(Func<string> makeBody)
    {
        int outer = variables.Count;
        if (outer > 2)
            return makeBody();
        string text = $"({dice.OneOf("forall", "exists")} {Bind(dice.OneOf(1, 1, 1, 2))}: {makeBody()})";
        variables.RemoveRange(outer, variables.Count - outer);
        return text;
    }

    string State(int depth) => depth > 0 && isWholeLogic && dice.Percent(60) ? Unrestricted(depth) : Universal(depth);

    string Unrestricted(int depth) => dice.Below(9) switch
    {
        0 => $"!{State(depth)}",
        1 or 2 => $"{dice.OneOf("EF", "EF", "EG")} {State(depth - 1)}",
        3 => $"E {Path(depth)}",
        4 => $"!{Knows(State(depth - 1))}",
        5 or 6 => $"C({State(depth - 1)})",
        7 => Quantified(() => State(depth)),
        _ => $"({Plain()} <-> {State(depth)})",
    };

    string Universal(int depth) => depth == 0 ? Plain() : dice.Below(10) switch
    {
        0 => $"({State(depth - 1)} && {State(depth - 1)})",
        1 or 2 => $"({State(depth - 1)} || {State(depth - 1)})",
        3 or 4 => Knows(State(depth - 1)),
        5 => $"AG {State(depth - 1)}",
        6 => $"AF {State(depth - 1)}",
        7 => $"A ({State(depth - 1)} {dice.OneOf("U", "R")} {State(depth - 1)})",
        8 => $"!{dice.OneOf("EF", "EG")} {Plain()}",
        _ => $"A {Path(depth)}",
    };

    string Path(int depth) => depth == 0 ? State(dice.Percent(20) ? 1 : 0) : dice.Below(12) switch
    {
        0 or 1 => $"G {Path(depth - 1)}",
        2 or 3 or 4 => $"F {Path(depth - 1)}",
        5 => $"({Path(depth - 1)} {dice.OneOf("U", "R")} {Path(0)})",
        6 => $"({Path(0)} {dice.OneOf("U", "R")} {Path(depth - 1)})",
        7 or 8 => $"({Path(depth - 1)} {dice.OneOf("&&", "||", "||")} {Path(depth / 2)})",
        9 => $"(F {Atom()} {dice.OneOf("->", "<->")} {dice.OneOf("F", "G")} {Atom()})",
        10 => $"!({Atom()} {dice.OneOf("U", "R")} {Atom()})",
        _ => isWholeLogic && variables.Count < 2 ? Quantified(() => $"{dice.OneOf("F", "G")} {Plain()}") : Path(0),
    };

    string Knows(string fact) => variables.Count == 0 ? fact : $"K({dice.OneOf(variables).Name}, {fact})";

    string Plain() => dice.Percent(55) ? Atom() : $"({Atom()} {dice.OneOf("&&", "||", "||", "->", "<->")} {Atom()})";

    string Atom()
    {
        if (hasQuantifiers && dice.Percent(8))
            return dice.OneOf("deadlock", "!deadlock");
        bool hasOwner = variables.Count > 0 || model.Environment is not null;
        if (hasQuantifiers && (!hasOwner || dice.Percent(variables.Count == 0 ? 60 : 15)))
            return Quantified(Plain);

        string relation = dice.OneOf("==", "!=", "<", "<=", ">", ">=");
        string atom = dice.Below(10) switch
        {
            0 => $"({Owner()}.N {relation} {Owner()}.N)",
            1 => $"({Owner()}.N {relation} {dice.Below(2)})",
            2 => $"({Owner()}.Q {dice.OneOf("==", "!=")} {Owner()}.{dice.OneOf("P", "Q")})",
            _ => $"{Owner()}.{dice.OneOf("P", "P", "Q")}",
        };
        return dice.Percent(45) ? $"!{atom}" : atom;
    }

    string Owner() => variables.Count == 0 || (model.Environment is not null && dice.Percent(20)) ? "env" : dice.OneOf(variables).Name;
}
