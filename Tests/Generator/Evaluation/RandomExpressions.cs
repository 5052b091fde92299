using PiisDsl.Tests.Properties;

namespace PiisDsl.Tests.Generator.Evaluation;

internal sealed record Variable(string Name, RandomType Type);

internal sealed record Helper(string Name, RandomType Result, RandomType First, RandomType Second);

/// <summary>Writes expressions of a given type. None is a constant, since those would overflow while compiling.</summary>
internal sealed class RandomExpressions(Dice dice, IReadOnlyList<RandomType> numbers)
{
    int names;

    public List<Variable> Variables { get; } = [];

    public List<Helper> Helpers { get; } = [];

    public string NewName() => $"v{names++}";

    public RandomType AnyType() => MaybeNull(dice.Percent(20) ? RandomType.Bool : dice.OneOf(numbers), 30);

    public string Of(RandomType type, int depth)
    {
        if (depth <= 0)
            return Leaf(type);

        depth--;
        return dice.Below(24) switch
        {
            0 => Leaf(type),
            1 => $"({Of(RandomType.Bool, depth)} ? {Of(type, depth)} : {Of(type, depth)})",
            2 or 3 => $"{dice.OneOf("checked", "unchecked")}({Of(type, depth)})",
            4 => $"({Of(type.OrNull, depth)} ?? {Of(type, depth)})",
            5 => Switch(type, depth),
            6 or 7 when VariablesOf(type) is [_, ..] targets => $"({Update(dice.OneOf(targets), depth)})",
            8 or 9 when Helpers.FindAll(helper => helper.Result == type) is [_, ..] helpers => Call(dice.OneOf(helpers), depth),
            10 when type.IsNullable => $"(({type}){Of(type.Plain, depth)})",
            10 => $"{Of(type.OrNull, depth)}.{dice.OneOf("Value", "GetValueOrDefault()", $"GetValueOrDefault({Literal(type)})")}",
            _ => type.IsBool ? Condition(type, depth) : $"(({type})({Computation(type, depth)}))",
        };
    }

    /// <summary>An assignment of any kind to the variable.</summary>
    public string Update(Variable target, int depth)
    {
        var (name, type) = target;
        return dice.Below(8) switch
        {
            0 or 1 => $"{name} = {Operand(type, depth)}",
            2 when type.IsNullable => $"{name} ??= {Of(type, depth)}",
            _ when type.IsBool => $"{name} {dice.OneOf("&", "|", "^")}= {Operand(type, depth)}",
            3 => dice.OneOf($"{name}++", $"{name}--", $"++{name}", $"--{name}"),
            4 when type.IsEnum => $"{name} {dice.OneOf("+", "-")}= {Operand(type.Underlying!, depth)}",
            _ when type.IsEnum => $"{name} {dice.OneOf("&", "|", "^")}= {Operand(type, depth)}",
            4 or 5 => $"{name} {dice.OneOf("<<", ">>", ">>>")}= {Operand(RandomType.Int, depth)}",
            _ => $"{name} {Arithmetic()}= {Operand(type, depth)}",
        };
    }

    public string Operand(RandomType type, int depth) => dice.Percent(25) ? Literal(type, least: 1) : Of(type, depth);

    public string Pattern(RandomType type)
    {
        if (type.IsNullable && dice.Percent(35))
            return dice.OneOf("null", "not null", "{ }", type.Name, $"null or {Literal(type)}");
        if (type.IsBool)
            return Literal(type);

        int low = dice.Below(type.Samples.Length - 1), high = dice.Between(low + 1, type.Samples.Length - 1);
        string least = type.Literal(type.Samples[low]), greatest = type.Literal(type.Samples[high]);
        return dice.OneOf(
            least, $"not {least}", $"> {least}", $"<= {least}", $"< {greatest}", $">= {greatest}",
            $"{least} or > {greatest}", $"> {least} and <= {greatest}");
    }

    /// <summary>A subject with patterns for it. Each has a guard, except the last, so that none is unreachable.</summary>
    public (string Subject, List<string> Cases) Cases(int depth)
    {
        RandomType first = AnyType(), second = AnyType();
        bool isTuple = dice.Percent(40);
        string subject = isTuple ? $"({Of(first, depth)}, {Of(second, depth)})" : Of(first, depth);
        var cases = new List<string>();
        for (int left = dice.Between(1, 3); left > 0; left--)
        {
            string pattern = isTuple ? $"({Pattern(first)}, {(dice.Percent(40) ? "_" : Pattern(second))})" : Pattern(first);
            cases.Add(left > 1 ? $"{pattern} when ({Of(RandomType.Bool, depth)})" : pattern);
        }

        return (subject, cases);
    }

    public List<Variable> VariablesOf(RandomType type) => Variables.FindAll(variable => variable.Type == type);

    public string With(Variable variable, Func<string> write)
    {
        Variables.Add(variable);
        string text = write();
        Variables.Remove(variable);
        return text;
    }

    string Literal(RandomType type, int least = 0) =>
        type.Literal(dice.OneOf([.. type.Samples.Where(value => Int128.Abs(value) >= least)]));

    string Arithmetic() => dice.OneOf("+", "+", "-", "-", "*", "*", "/", "%", "&", "|", "^");

    RandomType MaybeNull(RandomType type, int chance) => dice.Percent(chance) ? type.OrNull : type.Plain;

    RandomType Integer(bool mayBeNull) =>
        MaybeNull(dice.OneOf(numbers) is var type && type.IsEnum ? type.Underlying! : type, mayBeNull ? 60 : 2);

    string Leaf(RandomType type)
    {
        if (VariablesOf(type) is [_, ..] variables)
            return dice.OneOf(variables).Name;
        string number = dice.OneOf(Variables.FindAll(variable => variable.Type is { IsBool: false, IsNullable: false })).Name;
        return type.IsBool ? $"(({type})({number} != 0))" : $"unchecked(({type}){number})";
    }

    string Switch(RandomType type, int depth)
    {
        var (subject, cases) = Cases(depth);
        string arms = string.Concat(cases.Select(label => $"{label} => {Of(type, depth)}, "));
        return $"({subject} switch {{ {arms}_ => {(dice.Percent(95) ? Of(type, 0) : "throw new InvalidOperationException()")} }})";
    }

    string Call(Helper helper, int depth) => dice.Below(3) switch
    {
        0 => $"{helper.Name}({Of(helper.First, depth)})",
        1 => $"{helper.Name}({Of(helper.First, depth)}, {Operand(helper.Second, depth)})",
        _ => $"{helper.Name}({helper.Name}b: {Of(helper.Second, depth)}, {helper.Name}a: {Of(helper.First, depth)})",
    };

    string Condition(RandomType type, int depth)
    {
        RandomType some = AnyType(), other = AnyType();
        var integer = Integer(mayBeNull: true);
        var rival = some.IsBool || some.IsEnum || !integer.MixesWith(some) ? some : integer;
        string name = NewName();
        return dice.Below(type.IsNullable ? 2 : 11) switch
        {
            0 => $"(!{Of(type, depth)})",
            1 => $"({Of(type, depth)} {dice.OneOf("&", "|", "^")} {Operand(type, depth)})",
            2 => $"({Of(type, depth)} {dice.OneOf("&&", "||")} {Of(type, depth)})",
            3 or 4 => $"({Of(some, depth)} is {Pattern(some)})",
            5 => $"({Of(some, depth)} is {some.Name} {name} && {With(new Variable(name, some.Plain), () => Of(type, depth))})",
            6 => $"(({Element(some, depth)}, {Element(other, depth)}) {dice.OneOf("==", "!=")} " +
                $"({(dice.Percent(50) ? Literal(some) : Element(some, depth))}, {Element(other, depth)}))",
            7 when some.IsNullable => $"({Of(some, depth)}{dice.OneOf(".HasValue", " == null", " != null")})",
            7 when some.IsEnum => $"{Of(some, depth)}.HasFlag({Operand(some, depth)})",
            _ when some.IsBool => $"({Of(some, depth)} {dice.OneOf("==", "!=")} {Operand(some, depth)})",
            _ => $"({Of(some, depth)} {dice.OneOf("==", "!=", "<", "<=", ">", ">=")} {Operand(rival, depth)})",
        };
    }

    // A bare cast in a compared tuple is often declined, so most are hidden in a conditional.
    string Element(RandomType type, int depth) => dice.Percent(5) ? Of(type, depth) : $"(Flag ? {Of(type, depth)} : {Leaf(type)})";

    string Computation(RandomType type, int depth)
    {
        RandomType left = Integer(type.IsNullable), right = Integer(type.IsNullable), plain = left.Plain;
        return dice.Below(10) switch
        {
            0 => Of(MaybeNull(dice.OneOf(numbers), type.IsNullable ? 60 : 5), depth),
            < 3 when type.IsEnum => $"{Of(type, depth)} {dice.OneOf("&", "|", "^", "-")} {Of(type, depth)}",
            < 5 when type.IsEnum => $"{Of(type, depth)} {dice.OneOf("+", "-")} {Operand(type.Underlying!, depth)}",
            5 when type.IsEnum => dice.OneOf($"~{Of(type, depth)}", $"{Of(type.Underlying!, depth)} + {Of(type, depth)}"),
            1 => $"{(left.Name == "ulong" ? "~" : dice.OneOf("-", "~", "+"))}{Of(left, depth)}",
            2 or 3 => $"{Of(left, depth)} {dice.OneOf("<<", ">>", ">>>")} {Operand(RandomType.Int, depth)}",
            4 when plain.Min < 0 && dice.Percent(50) => $"Math.{dice.OneOf("Abs", "Sign")}({Of(plain, depth)})",
            4 when dice.Percent(70) => $"Math.{dice.OneOf("Min", "Max")}({Of(plain, depth)}, {Operand(plain, depth)})",
            4 => $"Math.Clamp({Of(plain, depth)}, {Operand(plain, depth)}, {Operand(plain, depth)})",
            _ => $"{Of(left, depth)} {Arithmetic()} {Operand(left.MixesWith(right) ? right : left, depth)}",
        };
    }
}
