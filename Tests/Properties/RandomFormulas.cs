using PiisDsl.Tests.Reference;

namespace PiisDsl.Tests.Properties;

/// <summary>Makes one sentence of the logic about a model, as text.</summary>
internal sealed class RandomFormulas(Dice dice, TableModel model)
{
    readonly (string Name, string Template)[] variables =
    [
        .. "ijk".Take(dice.Percent(8) && model.Environment is not null ? 0 : dice.OneOf(1, 1, 1, 2, 2, 2, 3))
            .Select(name => ($"{name}", dice.OneOf(model.Templates).Name)),
    ];

    public string Next()
    {
        var bindings = variables.Select(variable => model.Templates.Length > 1 ? $"{variable.Template} {variable.Name}" : variable.Name);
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
        return variables.Length == 0 ? body : $"forall {string.Join(", ", bindings)}: {body}";
    }

    string State(int depth) => depth == 0 ? Plain() : dice.Below(10) switch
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
        _ => Path(0),
    };

    string Knows(string fact) => variables.Length == 0 ? fact : $"K({dice.OneOf(variables).Name}, {fact})";

    string Plain() => dice.Percent(55) ? Atom() : $"({Atom()} {dice.OneOf("&&", "||", "||", "->", "<->")} {Atom()})";

    string Atom()
    {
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

    string Owner() => variables.Length == 0 || (model.Environment is not null && dice.Percent(20)) ? "env" : dice.OneOf(variables).Name;
}
