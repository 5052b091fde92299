using PiisDsl.Language.Formulas;

namespace PiisDsl.Counters;

/// <summary>Tells whether some real state behind a node may violate a formula that speaks of that state alone.</summary>
internal sealed class PresentState(Abstraction abstraction, IRoutineRunner runner, Sentence sentence, List<Reading> readings)
{
    /// <summary>By variable, its agent while it is in scope.</summary>
    readonly Agent?[] agents =
    [
        .. sentence.Variables.Select(variable => new Agent(abstraction.PlaceOf(variable), 0)),
        .. new Agent?[sentence.InnerVariables.Count],
    ];

    /// <summary>A proposition of the sentence that may fault for some member. Nothing else may be asked of such a node.</summary>
    public AbstractFault? FindFault(Node node)
    {
        var census = node.Census;
        foreach (var reading in readings)
        {
            for (int place = 0; place < census.Places; place++)
            {
                if (abstraction.ComponentOf(census.Locals[place]) != reading.Component)
                    continue;
                var shape = abstraction.Shape.Component(reading.Component);
                if (runner.Read(census, place, reading.Proposition).Result is { Fault: not null } result)
                    return new AbstractFault(shape.Name, shape.Propositions[reading.Proposition].Name, result);
            }
        }

        return null;
    }

    /// <summary>The sentence can be seen to be in doubt merely because this node is reached.</summary>
    public bool IsForbidden(Node node) => IsForbidden(sentence.Body, node);

    /// <summary>
    /// Of any other formula, it tests what is required at once: what is known is true, and what holds from now on holds now.
    /// </summary>
    public bool MayViolate(Formula formula, Node node) => formula switch
    {
        Constant constant => !constant.Value,
        Literal literal => MayBe(literal.NegatesText, literal.Atom, node.Census),
        Deadlock deadlock => deadlock.NegatesText ? !node.SurelySteps : node.MayStep,
        Junction junction => MayViolate(junction, node),
        Quantifier quantifier => MayViolate(quantifier, bound: 0, node),
        Knows knows => MayViolate(knows.Body, node),
        AllPaths all => MayViolate(all.Body, node),
        Release release => MayViolate(release.Right, node),
        Until => false,
        _ => throw formula.Unexpected(),
    };

    bool IsForbidden(Formula formula, Node node) => formula switch
    {
        AllPaths all => IsForbidden(all.Body, node),
        Conjunction conjunction => conjunction.Operands.Any(operand => IsForbidden(operand, node)),
        Release { Left: Constant { Value: false } } always => MayViolate(always.Right, node),
        _ => false,
    };

    bool MayViolate(Junction junction, Node node)
    {
        abstraction.Meter.Spend(1);
        bool oneIsEnough = junction is Conjunction;
        foreach (var operand in junction.Operands)
        {
            if (MayViolate(operand, node) == oneIsEnough)
                return oneIsEnough;
        }

        return !oneIsEnough;
    }

    /// <summary>An agent that may exist can violate <c>forall</c>. Only one that surely exists can satisfy <c>exists</c>.</summary>
    bool MayViolate(Quantifier quantifier, int bound, Node node)
    {
        if (bound == quantifier.Variables.Count)
            return MayViolate(quantifier.Body, node);
        abstraction.Meter.Spend(1);
        var census = node.Census;
        int variable = quantifier.Variables[bound];
        bool oneIsEnough = quantifier is ForAll;
        for (int place = 0; place < census.Places; place++)
        {
            int taken = agents.Count(agent => agent?.Place == place);
            bool isOpen = abstraction.IsOpen(census, place);
            int least = isOpen ? abstraction.Precision.Least(census.Counts[place]) : census.Counts[place];
            bool hasAgent = taken < least || (oneIsEnough && isOpen);
            if (!hasAgent || abstraction.ComponentOf(census.Locals[place]) != sentence.VariableAt(variable).Template)
                continue;
            agents[variable] = new Agent(place, taken);
            bool mayViolate = MayViolate(quantifier, bound + 1, node);
            agents[variable] = null;
            if (mayViolate == oneIsEnough)
                return oneIsEnough;
        }

        return !oneIsEnough;
    }

    bool MayBe(bool truth, Comparison atom, Census census)
    {
        var domain = atom.Left.DomainOf(abstraction.Shape);
        foreach (long? left in ValuesOf(atom.Left, census))
        {
            foreach (long? right in atom.Right is null ? [null] : ValuesOf(atom.Right, census))
            {
                bool? holds = domain.IsReference ? CompareAgents(atom, left, right) : CompareNumbers(atom, left, right);
                if (holds != !truth)
                    return true;
            }
        }

        return false;
    }

    long?[] ValuesOf(Reading reading, Census census) => reading.Proposition == Reading.Itself
        ? [Abstraction.Holder]
        : runner.Read(census, HolderOf(reading).Place, reading.Proposition).Values;

    Agent HolderOf(Reading reading) =>
        reading.Variable == Reading.Environment ? new(Abstraction.Environment, 0) : agents[reading.Variable]!;

    bool CompareNumbers(Comparison atom, long? left, long? right)
    {
        return atom.Holds(NumberOf(atom.Left, left), atom.Right is null ? atom.Constant : NumberOf(atom.Right, right));

        decimal? NumberOf(Reading reading, long? value) => value is null ? null : reading.DomainOf(abstraction.Shape).Number(value.Value);
    }

    /// <returns>Null if it depends on the real state.</returns>
    bool? CompareAgents(Comparison atom, long? left, long? right)
    {
        if (left is null || right is null)
            return atom.Holds(left, right);
        var (first, second) = (TargetOf(atom.Left, left.Value), TargetOf(atom.Right!, right.Value));
        bool mayMeet = first is null ? CanBeSomebodyOf(atom.Left, second) : second is null && CanBeSomebodyOf(atom.Right!, first);
        return mayMeet || atom.IsOrdering ? null : atom.Holds(0, first == second ? 0 : 1);
    }

    Agent? TargetOf(Reading reading, long reference) => reference switch
    {
        Abstraction.Somebody => null,
        Abstraction.Holder => HolderOf(reading),
        _ => new Agent((int)reference, 0),
    };

    bool CanBeSomebodyOf(Reading reading, Agent? agent) =>
        agent is null || (agent.Place >= abstraction.Pinned.Length && agent != HolderOf(reading));

    /// <param name="Number">Tells the agents of one place apart.</param>
    sealed record Agent(int Place, int Number);
}
