using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation;

/// <param name="Attempts">How many <c>try</c> blocks are around it.</param>
internal sealed record Label(int Id, int Attempts)
{
    public bool IsUsed { get; set; }

    public Code Enclose(Code code) => IsUsed ? new Block(Id, code) : code;
}

/// <summary>Leads <c>break</c>, <c>continue</c>, <c>return</c> and <c>throw</c> to their labels, through <c>finally</c> blocks.</summary>
internal sealed class Jumps(Linker linker, CodeBuilder steps)
{
    readonly Dictionary<ILabelSymbol, Label> labels = new(SymbolEqualityComparer.Default);

    /// <summary>The <c>try</c> blocks that are being lowered, the innermost last.</summary>
    readonly List<Attempt> attempts = [];

    int catches;

    public bool IsInTry => attempts.Count + catches > 0;

    /// <summary>Where exceptions go, the nearest on top.</summary>
    public Stack<Handler> Handlers { get; } = new();

    /// <summary>The exceptions of the <c>catch</c> clauses that are being lowered.</summary>
    public Stack<Thrown> Handled { get; } = new();

    /// <summary>Null outside a body, as in an initializer.</summary>
    public Label? MethodEnd { get; set; }

    /// <summary>Holds the method's value on the way out, where a recursive call in a <c>finally</c> cannot overwrite it.</summary>
    public Storage? Returned { get; set; }

    public Label NewLabel() => new(linker.NewLabel(), attempts.Count);

    public Label Define(ILabelSymbol symbol) => labels[symbol] = NewLabel();

    public Label? Find(ILabelSymbol symbol) => labels.TryGetValue(symbol, out var label) ? label : null;

    public Code To(Label label)
    {
        if (attempts.Count == label.Attempts)
        {
            label.IsUsed = true;
            return new Exit(label.Id);
        }

        var (end, pending, goals) = attempts[^1];
        if (!goals.Contains(label))
            goals.Add(label);
        return InOrder(pending.Store(0, new Number(goals.IndexOf(label) + 1)), To(end));
    }

    /// <summary>Lowers a block that has <c>catch</c> clauses.</summary>
    public Code Within(Handler handler, Func<Code> block)
    {
        Handlers.Push(handler);
        catches++;
        var code = block();
        catches--;
        Handlers.Pop();
        return code;
    }

    /// <summary>A jump out of the block notes where it leads, and goes on there once the cleanup has run.</summary>
    public Code TryFinally(Func<Code> block, Func<Code> cleanup)
    {
        var attempt = new Attempt(new Label(linker.NewLabel(), attempts.Count + 1), steps.Temporary(linker.Layouts.Integer), []);
        attempts.Add(attempt);
        var tried = attempt.End.Enclose(block());
        attempts.RemoveAt(attempts.Count - 1);

        var resume = attempt.Goals.Select((goal, index) =>
            If(Equal(attempt.Pending.Load(), new Number(index + 1)), To(goal)));
        return InOrder([attempt.Pending.Store(0, Zero), tried, cleanup(), .. resume]);
    }

    /// <param name="Pending">0, or which of the goals a jump out of the block has.</param>
    sealed record Attempt(Label End, Storage Pending, List<Label> Goals);
}
