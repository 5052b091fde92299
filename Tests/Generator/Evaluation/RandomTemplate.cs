using PiisDsl.Tests.Properties;

namespace PiisDsl.Tests.Generator.Evaluation;

/// <summary>
/// Writes a template whose actions run random code once, on inputs at the edges of their types. Each action ends by mixing its variables
/// into a field, so that a wrong value anywhere leads to another state.
/// </summary>
internal sealed class RandomTemplate
{
    public static readonly string SharedSource = string.Concat(RandomType.Enums.Select(type =>
        $"[Flags] enum {type.Name} : {type.Underlying} {{ A = 1, B = 2 }}\n")) + """
        static class Inputs
        {
            public static long At(int index) => (index % 17) switch
            {
                0 => 0, 1 => 1, 2 => -1, 3 => 2, 4 => 127, 5 => 3, 6 => -128, 7 => 7, 8 => 32767, 9 => 33, 10 => int.MaxValue,
                11 => int.MinValue, 12 => long.MaxValue, 13 => long.MinValue, 14 => 0x123456789ABCDEF, 15 => -32768, _ => 5,
            };

            public static void Exchange(ref int left, ref int right) => (left, right) = (right, left);
        }
        """;

    readonly Dice dice;
    readonly RandomType[] numbers;
    readonly RandomExpressions expressions;

    public RandomTemplate(Dice dice)
    {
        this.dice = dice;
        var third = dice.OneOf([RandomType.Char, .. RandomType.Integers]);
        numbers = [.. new[] { RandomType.Int, dice.OneOf(RandomType.Integers), third, dice.OneOf(RandomType.Enums) }.Distinct()];
        expressions = new RandomExpressions(dice, numbers);
    }

    List<Variable> Variables => expressions.Variables;

    public string Write(string name)
    {
        Variables.Add(new Variable("small", RandomType.Integers[1]));
        Variables.Add(new Variable("Tiny", RandomType.Integers[0].OrNull));
        Variables.Add(new Variable("Flag", RandomType.Bool));
        return $$"""
            [Template] partial class {{name}}
            {
                [Between(0, uint.MaxValue)] uint hash;
                bool isFresh = true;
                byte small = {{dice.Below(256)}};
                sbyte? Tiny { get; set; } = {{dice.OneOf("null", "-128", "5")}};
                bool Flag { get => field; set { Mix(value ? 1 : 2); field = value; } }

                void Mix(long? value) => hash = unchecked(hash * 31 + (value is { } known ? (uint)(known % 1000003) : 77));

                {{Repeat(3, Helper)}}
                {{Repeat(4, Action)}}
            }
            """;
    }

    static string Repeat(int count, Func<string> write) => string.Join("\n", Enumerable.Range(0, count).Select(_ => write()));

    static string Mix(string value, RandomType type) => type.IsBool
        ? $"Mix({value} switch {{ true => 1, false => 0{(type.IsNullable ? ", null => 2" : "")} }});"
        : $"Mix(unchecked((long?){value}));";

    string Helper()
    {
        var helper = new Helper(expressions.NewName(), expressions.AnyType(), expressions.AnyType(), expressions.AnyType());
        string body = expressions.With(new Variable($"{helper.Name}a", helper.First), () =>
            expressions.With(new Variable($"{helper.Name}b", helper.Second), () =>
                $"{Statement(1, false)} if ({expressions.Of(RandomType.Bool, 1)}) return {expressions.Operand(helper.Result, 1)}; " +
                $"return {expressions.Of(helper.Result, 1)};"));
        expressions.Helpers.Add(helper);
        string preset = helper.Second.IsNullable ? "null" : helper.Second.Literal(dice.OneOf(helper.Second.Samples));
        return $"{helper.Result} {helper.Name}({helper.First} {helper.Name}a, {helper.Second} {helper.Name}b = {preset}) {{ {body} }}";
    }

    string Action()
    {
        var locals = numbers.Append(RandomType.Bool).SelectMany(type => new[] { type, type, type.OrNull })
            .Select(type => new Variable(expressions.NewName(), type)).ToList();
        Variables.AddRange(locals);
        int helpers = expressions.Helpers.Count;
        string action = $$"""
            [Async(When = nameof(isFresh))] void {{expressions.NewName()}}([Between(0, 16)] int seed)
            {
                isFresh = false;
                {{string.Join(" ", locals.Select(local => $"{local.Type} {local.Name} = {Input(local.Type)};"))}}
                {{(dice.Percent(40) ? Helper() : "")}}
                {{Repeat(3, () => Statement(2, false))}}
                {{string.Join(" ", locals.Select(local => Mix(local.Name, local.Type)))}}
            }
            """;
        Variables.RemoveAll(locals.Contains);
        expressions.Helpers.RemoveRange(helpers, expressions.Helpers.Count - helpers);
        return action;
    }

    string Input(RandomType type)
    {
        string number = $"Inputs.At(seed * {dice.Between(1, 16)} + {dice.Below(17)})";
        string value = type.IsBool ? $"{number} > 2" : $"unchecked(({type.Name}){number})";
        return type.IsNullable ? $"seed % 4 == {dice.Below(4)} ? null : {value}" : value;
    }

    string Statement(int depth, bool isInLoop)
    {
        Variable first = dice.OneOf(Variables), second = dice.OneOf(Variables);
        var type = expressions.AnyType();
        string name = expressions.NewName();
        return dice.Below(depth > 0 ? 18 : 10) switch
        {
            0 when dice.Percent(30) => $"(_, {second.Name}) = ({expressions.Of(type, 2)}, {expressions.Of(second.Type, 1)});",
            0 => $"({first.Name}, {second.Name}) = ({expressions.Operand(first.Type, 1)}, {expressions.Of(second.Type, 1)});",
            1 when isInLoop => $"if ({Condition()}) {dice.OneOf("break", "continue")};",
            1 when dice.Percent(30) => $"if ({Condition()} && {Condition()}) throw new InvalidOperationException();",
            1 => $"_ = {expressions.Of(type, 2)};",
            2 when expressions.VariablesOf(RandomType.Int) is [_, ..] integers =>
                $"Inputs.Exchange(ref {dice.OneOf(integers).Name}, ref {dice.OneOf(integers).Name});",
            3 or 4 or 5 => Mix(expressions.Of(type, 3), type),
            < 10 => $"{expressions.Update(first, 2)};",
            10 => $"if ({Condition()}) {Block(depth, isInLoop)} else {Block(depth, isInLoop)}",
            11 or 12 => $"{dice.OneOf("checked", "unchecked")} {Block(depth, isInLoop)}",
            13 => $"for (int {name} = 0; {name} < 3; {name}++) {Block(depth, true)}",
            14 when dice.Percent(50) => $"{{ int {name} = 0; while ({name}++ < 3 && {Condition()}) {Block(depth, true)} }}",
            14 => $"{{ int {name} = 0; do {Block(depth, true)} while ({Condition()} && ++{name} < 3); }}",
            15 => $"{{ var {name} = ({first.Name}, b: {expressions.Of(type, 1)}); " +
                $"{expressions.With(new Variable($"{name}.b", type), () => Block(depth, isInLoop))} {Mix($"{name}.Item2", type)} }}",
            _ => Switch(depth, isInLoop),
        };
    }

    string Condition() => expressions.Of(RandomType.Bool, 2);

    string Block(int depth, bool isInLoop) => $"{{\n{Repeat(dice.Between(1, 2), () => Statement(depth - 1, isInLoop))}\n}}";

    string Switch(int depth, bool isInLoop)
    {
        var (subject, cases) = expressions.Cases(1);
        var labels = cases.ConvertAll(label => $"case {label}");
        labels.Insert(dice.Between(0, labels.Count), "default");
        return $"switch ({subject}) {{ {string.Concat(labels.Select(label => $"{label}: {Block(depth, isInLoop)} break;\n"))} }}";
    }
}
