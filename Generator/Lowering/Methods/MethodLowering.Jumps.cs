using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Methods;

internal sealed partial class MethodLowering
{
    readonly Dictionary<ILabelSymbol, Label> labels = new(SymbolEqualityComparer.Default);

    /// <summary>The <c>try</c> blocks that are being lowered, the innermost last.</summary>
    readonly List<Attempt> attempts = [];

    Label? methodEnd;

    /// <summary>Holds the method's value on the way out, where a recursive call in a <c>finally</c> cannot overwrite it.</summary>
    Storage? returned;

    static bool AlwaysReturns(IOperation statement) => statement switch
    {
        IBlockOperation { Operations: [.., var last] } => AlwaysReturns(last),
        _ => statement.Kind is OperationKind.Return or OperationKind.Throw,
    };

    Label Define(ILabelSymbol symbol) => labels[symbol] = new Label(linker.NewLabel(), attempts.Count);

    Code JumpTo(Label label)
    {
        if (attempts.Count == label.Attempts)
        {
            label.IsUsed = true;
            return new Exit(label.Id);
        }

        var (end, pending, goals) = attempts[^1];
        if (!goals.Contains(label))
            goals.Add(label);
        return InOrder(pending.Store(0, new Number(goals.IndexOf(label) + 1)), JumpTo(end));
    }

    /// <summary>A jump out of the block notes where it leads, and goes on there once the cleanup has run.</summary>
    Code TryFinally(IBlockOperation block, IBlockOperation cleanup)
    {
        var attempt = new Attempt(new Label(linker.NewLabel(), attempts.Count + 1), Temporary(layouts.Integer), []);
        attempts.Add(attempt);
        var tried = attempt.End.Enclose(Statement(block));
        attempts.RemoveAt(attempts.Count - 1);

        var resume = attempt.Goals.Select((goal, index) =>
            If(Comparing(Relation.Equal, attempt.Pending.Load(), new Number(index + 1)), JumpTo(goal)));
        return InOrder([attempt.Pending.Store(0, Zero), tried, Statement(cleanup), .. resume]);
    }

    Code MethodBody(IBlockOperation block)
    {
        methodEnd = new Label(linker.NewLabel(), 0);
        returned = layouts.Of(ResultTypeOf(Method!)) is { } layout ? Temporary(layout) : null;

        // Otherwise an await in a try block would have to remember what an earlier call returned.
        if (IsAwaited && returned is not null)
            Assign(returned, Layouts.DefaultOf(returned.Layout));
        var value = Tail(block.Operations, 0);
        if (returned is null)
            return methodEnd.Enclose(value);
        if (Result is null)
            return methodEnd.IsUsed ? InOrder(methodEnd.Enclose(returned.Store(0, value)), returned.Load()) : value;
        var handOver = Enumerable.Range(0, Result.Layout.Width).Select(cell => Result.Store(cell, returned.Load(cell)));
        return InOrder([methodEnd.Enclose(value), .. handOver]);
    }

    Code Return(IOperation? value)
    {
        if (methodEnd is null)
            throw Uses(UnboundCode);
        if (value is not null && returned is not null)
            Assign(returned, ReturnedBy(value));
        else if (value is not null)
            Emit(ReturnedBy(value)[0]);
        return JumpTo(methodEnd);
    }

    /// <summary>Lowers the statements with which the method ends, so that a <c>return</c> among them is a value and no jump.</summary>
    Code Tail(IReadOnlyList<IOperation> statements, int depth) => Scoped(() =>
    {
        for (int index = 0; index < statements.Count; index++)
        {
            var rest = statements.Skip(index + 1);
            bool isLast = index == statements.Count - 1;
            reached.Clear();
            switch (depth < Limits.Chain ? statements[index] : null)
            {
                case IReturnOperation { Kind: OperationKind.Return, ReturnedValue: var value }:
                    Emit(MarkOf(statements[index]));
                    var cells = value is null ? [Nothing] : ReturnedBy(value);
                    return Result is null ? Storable(cells[0]) : Consume(Write(returned!, cells), Result.Layout);
                case IBlockOperation block when isLast:
                    return Tail(block.Operations, depth + 1);
                case IConditionalOperation choice when isLast || AlwaysReturns(choice.WhenTrue):
                    Emit(MarkOf(choice));
                    IOperation[] otherwise = choice.WhenFalse is null ? [.. rest] : [choice.WhenFalse, .. rest];
                    return If(Value(choice.Condition), Tail([choice.WhenTrue], depth + 1), Tail(otherwise, depth + 1));
                default:
                    Emit(Statement(statements[index]));
                    break;
            }
        }

        return Nothing;
    });

    /// <param name="attempts">How many <c>try</c> blocks are around it.</param>
    sealed class Label(int id, int attempts)
    {
        public int Id => id;

        public int Attempts => attempts;

        public bool IsUsed { get; set; }

        public Code Enclose(Code code) => IsUsed ? new Block(id, code) : code;
    }

    /// <param name="Pending">0, or which of the goals a jump out of the block has.</param>
    sealed record Attempt(Label End, Storage Pending, List<Label> Goals);
}
