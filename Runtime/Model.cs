using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using PiisDsl.Checking;
using PiisDsl.CompilerServices;
using PiisDsl.Execution;
using PiisDsl.Exports;
using PiisDsl.Language;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;
using PiisDsl.Language.Tables;
using PiisDsl.Numbers;
using PiisDsl.Proofs;
using PiisDsl.Reports;
using PiisDsl.Running;
using PiisDsl.Symbolic;

namespace PiisDsl;

/// <summary>
/// The systems of a template or composition, one for each number of agents. Get it from the type's generated <c>Model</c> property.
/// Any number of threads may use it at once.
/// </summary>
public sealed class Model
{
    internal Model(ModelDefinition definition)
    {
        Definition = definition;
        Specs = definition.Specs.ConvertAll(spec => new Specification(this, spec)).AsReadOnly();
        DeadlockFree = new Specification(this, null);
    }

    /// <summary>The name of the template or composition.</summary>
    public string Name => Definition.Name;

    /// <summary>The specs that are declared with <c>[Spec]</c>, in their order.</summary>
    public IReadOnlyList<Specification> Specs { get; }

    /// <summary>The spec that every reachable state has an enabled action.</summary>
    public Specification DeadlockFree { get; }

    internal ModelDefinition Definition { get; }

    internal TransitionSystem TransitionSystem => LazyInitializer.EnsureInitialized(ref field, Link);

    internal Behaviour Behaviour => LazyInitializer.EnsureInitialized(ref field, () => Definition.ToBehaviour(TransitionSystem));

    /// <summary>Makes a spec from a formula.</summary>
    /// <param name="formula">The formula, written as in <c>[Spec]</c>.</param>
    /// <param name="fair">Whether only fair runs count; see <see cref="SpecAttribute.Fair"/>.</param>
    /// <exception cref="SpecException">The formula is malformed, or outside the logic.</exception>
    public Specification Spec(string formula, bool fair = false)
    {
        ArgumentNullException.ThrowIfNull(formula);
        return Specification.FromText(this, formula, fair);
    }

    /// <summary>Makes a spec for one number of agents, from a formula that may use the whole logic.</summary>
    /// <param name="formula">The formula, written as in <c>[Spec]</c>.</param>
    /// <param name="agents">At least the number of variables, and at most 10,000; see <see cref="SpecAttribute.Agents"/>.</param>
    /// <param name="fair">Whether only fair runs count; see <see cref="SpecAttribute.Fair"/>.</param>
    /// <exception cref="SpecException">The formula is malformed.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The size is required, so no call of the other overload binds to this one.")]
    public Specification Spec(string formula, int agents, bool fair = false)
    {
        ArgumentNullException.ThrowIfNull(formula);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(agents);
        return Specification.FromText(this, formula, fair, agents);
    }

    /// <summary>Counts the reachable global states exactly. For a composition, it sums over all ways to share the agents.</summary>
    /// <param name="agents">The number of agents, at most 10,000.</param>
    /// <param name="options">Limits and hooks.</param>
    /// <exception cref="ModelException">The system can reach a fault, an integer keeps growing, or a limit was hit.</exception>
    public BigInteger CountStates(int agents, VerifyOptions? options = null)
    {
        int[] smallest = Cutoff.OneOfEach(TransitionSystem.Shape);
        SizeArguments.CheckTotal(agents, smallest, TransitionSystem.Shape);
        return CountStates(Sizes.Splits(TransitionSystem.Shape, smallest, agents), agents, options);
    }

    /// <summary>Counts the reachable global states of a composition exactly.</summary>
    /// <param name="agents">The number of agents of each template, in the order of the <c>[Composition]</c>.</param>
    /// <param name="options">Limits and hooks.</param>
    /// <exception cref="ModelException">The system can reach a fault, an integer keeps growing, or a limit was hit.</exception>
    public BigInteger CountStates(IReadOnlyList<int> agents, VerifyOptions? options = null)
    {
        int[] split = SizeArguments.CheckSplit(agents, Cutoff.OneOfEach(TransitionSystem.Shape), TransitionSystem.Shape);
        return CountStates([split], Sizes.Total(split), options);
    }

    /// <summary>Draws the state machine of each template, and of the environment, in the DOT language of Graphviz.</summary>
    /// <exception cref="NotSupportedException">A template has more than 1,000 states or 10,000 edges.</exception>
    /// <exception cref="ModelException">The model's tables cannot be built.</exception>
    public string ToDot() => Export(mostAgents: 1, model => new DotWriter(model).Write());

    /// <summary>The model's name.</summary>
    public override string ToString() => Name;

    internal string Export(int mostAgents, Func<ActiveModel, string> write)
    {
        var shape = TransitionSystem.Shape;
        if (!Integers.AreIn(shape))
            return RunToTheEnd(options: null, mostAgents, write);
        var (lack, attribute) = Integers.LengthsOf(shape).FirstOrDefault() is { } list
            ? ($"{list} has no bound", "Capacity")
            : ($"{Integers.FieldsOf(shape).FirstOrDefault() ?? $"A choice of {Name}"} has no range", "Between");
        throw new NotSupportedException($"{lack}, and an export lists every value. Give it one with [{attribute}].");
    }

    /// <summary>Does work for a caller that has no inconclusive answer to give, so that a limit is the model's fault.</summary>
    T RunToTheEnd<T>(VerifyOptions? options, int mostAgents, Func<ActiveModel, T> work)
    {
        try
        {
            return ActiveModel.Run(Behaviour, new Supervisor(options), StateBits(mostAgents), work);
        }
        catch (LimitException limit)
        {
            throw new ModelException(limit.Message);
        }
        catch (Exception exception) when (ErrorText.Translate(exception) is { } translated)
        {
            throw translated;
        }
    }

    BigInteger CountStates(IEnumerable<int[]> splits, int total, VerifyOptions? options) => RunToTheEnd(options, total, model =>
    {
        var count = BigInteger.Zero;
        foreach (int[] agents in splits)
        {
            if (Integers.AreIn(model.Shape))
                count += NumberStrategy.CountStates(model, agents, DeadlockFree.Goal);
            else
                ConcreteSystems.Use(model, agents, DeadlockFree.Goal, system => count += system.CountStates());
        }

        return count;
    });

    internal long StateBits(int agents)
    {
        long widest = 0;
        foreach (var shape in TransitionSystem.Shape.Components)
            widest = Math.Max(widest, new StateLayout(shape.Fields).Bits);
        return (widest * (agents + 1)) + VariableOrder.MostEntryBits(TransitionSystem.Shape, agents);
    }

    TransitionSystem Link()
    {
        if (Definition.Error is { } error)
            throw new ModelException(error);
        var templates = Definition.Templates.ConvertAll(template => template.ToShape());
        var shape = new ModelShape(Name, templates.ToValueList(), Definition.SharedEnvironment?.ToShape());
        var transitionSystem = new TransitionSystem(shape.WithGuidCounter());
        foreach (var problem in transitionSystem.Problems)
        {
            if (problem.Kind != LinkProblemKind.UnknownAction)
                throw new ModelException($"{problem.Message}.");
        }

        return transitionSystem;
    }
}
