using PiisDsl.Checking;
using PiisDsl.Exports.Ispl;
using PiisDsl.Language.Formulas;
using PiisDsl.Proofs;
using PiisDsl.Reports;

namespace PiisDsl;

/// <summary>A property of a model, ready to be verified. Any number of threads may use it at once.</summary>
public sealed class Specification
{
    internal Specification(Model model, SpecAttribute? declaration) => (Model, Declaration) = (model, declaration);

    /// <summary>The name from the <c>[Spec]</c>. A spec made by <c>Model.Spec</c> is named by its formula.</summary>
    public string Name => Declaration?.Name ?? nameof(Model.DeadlockFree);

    /// <summary>The formula as it was written. <see cref="Model.DeadlockFree"/> has none, and gives its meaning in words.</summary>
    public string Formula => Declaration?.Formula ?? "In every reachable state, some action is enabled.";

    /// <summary>Whether only fair runs count.</summary>
    public bool Fair => Declaration?.Fair ?? false;

    /// <summary>The outcome with which its generated test passes.</summary>
    public Outcome Expect => Declaration?.Expect ?? Outcome.Holds;

    internal Model Model { get; }

    /// <summary>Null for deadlock freedom.</summary>
    internal SpecAttribute? Declaration { get; }

    /// <summary>Null for deadlock freedom.</summary>
    internal Sentence? Sentence => field ?? (Declaration is null ? null : LazyInitializer.EnsureInitialized(ref field, Compile));

    /// <summary>The one number of agents that it speaks of, if that is fixed.</summary>
    internal int? Agents => Declaration?.Agents is not (null or 0) and int agents ? agents : null;

    internal Goal Goal => field ??= Sentence is { IsDeadlockFreedom: false } sentence
        ? new FormulaGoal(sentence, Fair, Cutoff.Smallest(sentence, Model.TransitionSystem.Shape))
        : new DeadlockGoal(Cutoff.OneOfEach(Model.TransitionSystem.Shape));

    /// <summary>Verifies the spec for every number of agents, or for the one that <see cref="SpecAttribute.Agents"/> fixes.</summary>
    /// <param name="options">Limits and hooks.</param>
    /// <exception cref="ModelException">A system that was examined can reach a fault.</exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    public Verdict Verify(VerifyOptions? options = null) =>
        Agents is { } agents ? Verification.ForOneSize(this, new OneSize(agents), options) : Verification.ForEverySize(this, options);

    /// <summary>Verifies the spec for exactly one number of agents. For a composition, that is every way to share them.</summary>
    /// <param name="agents">At least the number of variables, and at most 10,000.</param>
    /// <param name="options">Limits and hooks.</param>
    /// <inheritdoc cref="Verify(VerifyOptions?)" path="/exception"/>
    public Verdict Verify(int agents, VerifyOptions? options = null) =>
        Verification.ForOneSize(this, new OneSize(SizeArguments.CheckTotal(agents, Goal.Smallest, Model.TransitionSystem.Shape)), options);

    /// <summary>Verifies the spec for one system of a composition.</summary>
    /// <param name="agents">The number of agents of each template, in the order of the <c>[Composition]</c>.</param>
    /// <param name="options">Limits and hooks.</param>
    /// <inheritdoc cref="Verify(VerifyOptions?)" path="/exception"/>
    public Verdict Verify(IReadOnlyList<int> agents, VerifyOptions? options = null)
    {
        int[] split = SizeArguments.CheckSplit(agents, Goal.Smallest, Model.TransitionSystem.Shape);
        return Verification.ForOneSize(this, new OneSize(Sizes.Total(split), split), options);
    }

    /// <summary>Verifies the spec, and throws unless the outcome is <see cref="Expect"/>: all that a test written by hand needs.</summary>
    /// <param name="options">Limits and hooks.</param>
    /// <exception cref="Exception">The outcome is another one. The message is the report.</exception>
    /// <inheritdoc cref="Verify(VerifyOptions?)" path="/exception"/>
    public void Check(VerifyOptions? options = null)
    {
        var verdict = Verify(options);
        if (verdict.Outcome != Expect)
            throw new VerdictException(verdict.Complaint);
    }

    /// <summary>Writes one system and this spec in ISPL, the input of the model checker MCMAS 1.3.</summary>
    /// <param name="agents">At least the number of variables, and at most 10,000.</param>
    /// <exception cref="NotSupportedException">ISPL cannot express it, it is too large, or there are several such systems.</exception>
    /// <exception cref="ModelException">The system can reach a fault, for which ISPL has no counterpart.</exception>
    public string ToIspl(int agents) =>
        IsplExport.Write(this, SizeArguments.CheckTotal(agents, Goal.Smallest, Model.TransitionSystem.Shape));

    /// <summary>Writes one system of a composition and this spec in ISPL, the input of the model checker MCMAS 1.3.</summary>
    /// <param name="agents">The number of agents of each template, in the order of the <c>[Composition]</c>.</param>
    /// <exception cref="NotSupportedException">ISPL cannot express the model, or the text would be too large.</exception>
    /// <exception cref="ModelException">The system can reach a fault, for which ISPL has no counterpart.</exception>
    public string ToIspl(IReadOnlyList<int> agents) =>
        IsplExport.Write(this, SizeArguments.CheckSplit(agents, Goal.Smallest, Model.TransitionSystem.Shape));

    /// <summary>The model's name and the spec's.</summary>
    public override string ToString() => Name == Formula ? $"{Model.Name}: \"{Phrases.OneLine(Formula)}\"" : $"{Model.Name}.{Name}";

    internal static Specification FromText(Model model, string formula, bool fair, int agents = 0)
    {
        var spec = new Specification(model, new SpecAttribute(formula, formula) { Fair = fair, Agents = agents });

        // Binding now makes a bad formula throw where it was written.
        _ = spec.Sentence;
        return spec;
    }

    Sentence Compile()
    {
        var result = FormulaCompiler.Compile(Formula, Model.TransitionSystem.Shape, Fair, Agents);
        if (result.Sentence is not { } sentence)
            throw new SpecException(ProblemText.Write(Formula, result.Problems), result.Problems[0].Range.Start);
        if (Agents is { } agents)
            SizeArguments.CheckTotal(agents, Cutoff.Smallest(sentence, Model.TransitionSystem.Shape), Model.TransitionSystem.Shape);
        return sentence;
    }
}
