using Microsoft.CodeAnalysis;

namespace PiisDsl.Generator.Evaluation.Running;

/// <summary>The memory, control state and spent budget that all translated code of one model shares.</summary>
internal sealed class Execution(INamedTypeSymbol model)
{
    // What is being left: nothing, a function, everything, or a loop or switch, whose labels are numbered from FirstLabel.
    public const int Proceed = 0, Return = 1, Throw = 2, NeverReturn = 3, FirstLabel = 4;

    long steps;
    long lastStepOfCall;

    public List<Cell> Cells { get; } = [];

    /// <summary>
    /// The jump in progress. A throw is one too, because unwinding closures by exceptions is slow. An expression that has thrown runs on
    /// with made-up values, but no further statement, call or round of a loop starts.
    /// </summary>
    public int Jump { get; private set; }

    /// <summary>The loop or member behind a <see cref="NeverReturn"/>.</summary>
    public Location EndlessAt { get; private set; } = Location.None;

    public int StackDepth { get; set; }

    /// <summary>How many calls in progress have <c>ref</c> or <c>out</c> parameters.</summary>
    public int CallsWithReferences { get; set; }

    public Cell NewCell()
    {
        var cell = new Cell();
        Cells.Add(cell);
        return cell;
    }

    /// <summary>Starts a call from outside: of a constructor, guard, action or proposition.</summary>
    public void Begin()
    {
        Jump = Proceed;
        lastStepOfCall = steps + Budget.StepsPerCall;
        Spend(Budget.StepsToStartCall);
    }

    public long? Leave(int jump)
    {
        if (Jump == Proceed)
            Jump = jump;
        return 0;
    }

    public long? Fault() => Leave(Throw);

    public long? Hang(Location location)
    {
        EndlessAt = location;
        return Leave(NeverReturn);
    }

    /// <summary>Ends the jump in progress if it leads here.</summary>
    public void Land(int jump)
    {
        if (Jump == jump)
            Jump = Proceed;
    }

    public void Spend(long cost)
    {
        if ((steps += cost) > Budget.Steps)
            throw new DeclinedException(model, $"takes more than {Budget.Format(Budget.Steps)} steps to evaluate");
    }

    public void SpendInCall(int cost, ISymbol member, Location location)
    {
        Spend(cost);
        if (steps > lastStepOfCall)
            throw new DeclinedException(member, $"is still running after {Budget.Format(Budget.StepsPerCall)} steps of one call", location);
    }
}
