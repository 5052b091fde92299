using Microsoft.CodeAnalysis;

namespace PiisDsl.Generator.Evaluation.Running;

/// <summary>
/// A translated method. Its variables are fixed cells, which a recursive call saves and restores. A local function thus reaches the
/// variables of the method around it as it does its own.
/// </summary>
internal sealed class Function(IMethodSymbol method, Execution execution)
{
    readonly List<Cell> cells = [];
    readonly Location location = method.SourceLocation();
    int activeCalls;
    Snapshot? earlierCall;

    public Cell[] Parameters { get; set; } = [];

    /// <summary>Holds the returned value until the next call.</summary>
    public Cell[] Result { get; set; } = [];

    public bool HasReferences { get; set; }

    public Code? Body { get; set; }

    public SyntaxSize Size { get; set; }

    public Cell NewCell()
    {
        var cell = execution.NewCell();
        cells.Add(cell);
        return cell;
    }

    /// <summary>Calls the function and returns the first value of its result, or true if it has none.</summary>
    public long? Invoke(Cell[] arguments)
    {
        if (execution.Jump != Execution.Proceed)
            return 0;

        var outerValues = activeCalls > 0 ? Snapshot.ValuesOf(cells) : null;
        var outerSnapshot = earlierCall;
        Count(1);
        try
        {
            CheckLimits();
            for (int index = 0; index < arguments.Length; index++)
                (Parameters[index].Value, Parameters[index].Target) = (arguments[index].Value, arguments[index].Target);
            if (Snapshot.Repeats(ref earlierCall, activeCalls, execution))
                return execution.Hang(location);
            Body!();
        }
        finally
        {
            Count(-1);
            earlierCall = outerSnapshot;
        }

        for (int index = 0; index < outerValues?.Length; index++)
            cells[index].Value = outerValues[index];
        execution.Land(Execution.Return);
        return Result.Length > 0 ? Result[0].Value : 1;
    }

    void Count(int calls)
    {
        activeCalls += calls;
        execution.StackDepth += calls * Size.Depth;
        execution.CallsWithReferences += HasReferences ? calls : 0;
    }

    void CheckLimits()
    {
        execution.SpendInCall(Size.Nodes, method, location);
        if (execution.StackDepth > Budget.StackDepth)
            throw new DeclinedException(method, "is called too deep within other calls");

        // The reference might lead to a cell that the inner call takes over.
        if (activeCalls > 1 && execution.CallsWithReferences > 0)
            throw new DeclinedException(method, "recurses while a ref or out parameter is in use");
    }
}
