using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Awaits;

/// <summary>
/// Makes one tree of an action and the methods that it awaits, in which each suspension has a number of its own and stands among
/// statements: no operand waits for it, so registers are all that a step leaves to the next.
/// </summary>
internal sealed class AwaitFlattener(Linker linker, ISymbol action, Allowance visits)
{
    const int MostSuspensions = 255;
    const int MostCalls = 4_096;
    const int DeepestCall = 16;

    readonly List<LoweredMethod> active = [];
    int calls;

    public List<Suspension> Suspensions { get; } = [];

    public Code Flatten(Code body) => Hoist(Inline(body));

    Code Inline(Code code)
    {
        visits.Spend(1);
        code = code.Map(Inline);
        if (Suspension.IndexOf(code) is { } index)
        {
            Suspensions.Add(linker.Suspensions[index]);
            return Suspensions.Count <= MostSuspensions
                ? Suspension.Marker(Suspensions.Count - 1)
                : throw BadAwait(action, $"awaits at more than {MostSuspensions} places; split it into several actions");
        }

        if (code is not Invoke invoke || linker.Procedures[invoke.Procedure] is not { IsAwaited: true } callee)
            return code;
        if (active.Contains(callee))
            throw BadAwait(callee.Subject, "awaits itself, so there is no bound on what an agent must remember; use a loop");
        if (active.Count == DeepestCall)
            throw BadAwait(action, $"awaits methods more than {DeepestCall} calls deep; merge some of them");
        if (++calls > MostCalls)
            throw BadAwait(action, $"awaits methods at more than {MostCalls} places; split it into several actions");
        active.Add(callee);
        var inlined = MarkResults(InOrder([.. callee.Take(invoke), Inline(callee.Body!)]), invoke.Mark);
        active.RemoveAt(active.Count - 1);
        return inlined;
    }

    // A node with a suspension in it will be cut apart, so the mark goes where the result arises.
    static Code MarkResults(Code code, int? mark) => code switch
    {
        _ when mark is null || !Suspension.IsIn(code) => Marked(code, mark),
        Sequence { Items: [.., var last] items } => InOrder([.. items.Take(items.Count - 1), MarkResults(last, mark)]),
        Conditional(var test, var first, var second) => new Conditional(test, MarkResults(first, mark), MarkResults(second, mark)),
        _ => code,
    };

    static DeclinedException BadAwait(ISymbol method, string complaint) => new(method, complaint) { Kind = ModelProblemKind.BadAwait };

    Code Hoist(Code code)
    {
        if (!Suspension.IsIn(code) || code is Exit)
            return code;
        visits.Spend(code.SelfAndDescendants().Count());
        if (code is Sequence or Block or Loop || (code is Conditional choice && !Suspension.IsIn(choice.Test)))
            return code.Map(Hoist);

        // In a loop such as 'while (n < 2 && await ...)', a spilled test would hide the bound on n.
        if (code is Conditional(Conditional(var first, var second, Number { Value: 0 }), var round, Exit { Label: >= 0 } leave))
            return Hoist(If(first, If(second, round, leave), leave));

        var operands = code.Children();
        int last = code is Conditional ? 0 : Enumerable.Range(0, operands.Count).Last(index => Suspension.IsIn(operands[index]));
        var before = new List<Code>();
        int position = 0;
        var rest = code.Map(operand => position++ > last ? Hoist(operand) : Spill(Hoist(operand), operands.Skip(position), before));
        return InOrder([.. before, rest]);
    }

    // Lowering pins an agent that has to wait, so what is spilled across a suspension is a number.
    Code Spill(Code operand, IEnumerable<Code> later, List<Code> before)
    {
        // A helper's final register is stable only until the helper is awaited again.
        if (operand is Sequence { Items: [.., var last] items } && linker.Registers.IsStable(last) && !IsSetBy(later, last))
        {
            before.AddRange(items);
            return last;
        }

        if (linker.Registers.IsStable(operand))
            return operand;
        var temporary = linker.Registers.Add(linker.Layouts.AnyNumber, null, linker.Procedures[0]).Storage;
        before.Add(Assign(temporary, operand));
        return temporary.Load();
    }

    static bool IsSetBy(IEnumerable<Code> codes, Code value) =>
        value is Load load && codes.SelectMany(CodeTree.SelfAndDescendants).OfType<Store>().Any(store => store.Place == load.Place);

    static Code Assign(Storage target, Code value) => value switch
    {
        _ when !Suspension.IsIn(value) => target.Store(0, value),
        Sequence { Items: [.., var last] items } => InOrder([.. items.Take(items.Count - 1), Assign(target, last)]),
        Conditional choice => If(choice.Test, Assign(target, choice.WhenTrue), Assign(target, choice.WhenFalse)),
        _ => InOrder(value, target.Store(0, Zero)),
    };
}
