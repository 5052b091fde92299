using PiisDsl.Language.Formulas;

namespace PiisDsl.Exports.Ispl;

/// <summary>Writes an instance of a sentence: in CTLK where that can say it, since MCMAS checks CTL*K by a slower tableau.</summary>
internal sealed class IsplFormula(
    IsplSystem system, Sentence sentence, Func<Reading, ILookup<decimal?, int>> statesByValue, IsplAtoms atoms)
{
    readonly Dictionary<Formula, bool> branching = [];
    readonly Dictionary<Formula, string> texts = [];
    bool needsTableau;

    string CanMove => atoms.Name("can move", system.CanMove());

    public string Write()
    {
        needsTableau = !IsBranching(sentence.Body);
        return needsTableau ? $"CTL* {Text(sentence.Body)}" : Text(sentence.Body);
    }

    static string Join(Junction junction, IEnumerable<string> operands)
    {
        var parts = operands.Select(operand => new Condition(operand));
        return $"({(junction is Conjunction ? Condition.All(parts) : Condition.Any(parts)).Text})";
    }

    // Whether CTLK can say that the formula holds on all paths.
    bool IsBranching(Formula formula) => branching.TryGetValue(formula, out bool known) ? known : branching[formula] = formula switch
    {
        Unary unary and not Quantifier => IsBranching(unary.Body),
        Conjunction conjunction => conjunction.Operands.All(IsBranching),
        Disjunction disjunction =>
            disjunction.Operands.Count(operand => !operand.IsStateFormula) <= 1 && disjunction.Operands.All(IsBranching),
        Release { Left: Constant { Value: false } } always => IsBranching(always.Right),
        Temporal both => both.Left.IsStateFormula && both.Right.IsStateFormula && IsBranching(both.Left) && IsBranching(both.Right),
        Constant or Literal or Deadlock => true,
        _ => throw formula.Unexpected(),
    };

    string Text(Formula formula)
    {
        if (texts.TryGetValue(formula, out string? text))
            return text;
        text = formula switch
        {
            Constant constant => constant.Value ? atoms.Name("always", Condition.True) : atoms.Name("never", Condition.False),
            Literal literal => literal.NegatesText ? $"(!{Atom(literal)})" : Atom(literal),
            Junction junction => Join(junction, junction.Operands.Select(Text)),
            Knows knows => $"K({Agent(knows.Variable).Name}, {Text(knows.Body)})",
            AllPaths all => needsTableau && !all.Body.IsStateFormula ? $"(A {Text(all.Body)})" : Text(all.Body),
            CommonKnowledge common => $"GCK({IsplWriter.Everyone}, {Text(common.Body)})",
            Negation negation => $"(!{Text(negation.Body)})",
            Deadlock deadlock => deadlock.NegatesText ? CanMove : $"(!{CanMove})",
            Temporal temporal => Text(temporal),
            _ => throw formula.Unexpected(),
        };
        IsplLimits.CheckLength(text.Length);
        return texts[formula] = text;
    }

    // In CTLK each temporal operator takes its own A, which IsBranching has found to mean the same.
    string Text(Temporal formula)
    {
        string all = needsTableau ? "" : "A", some = needsTableau ? "" : "E ", right = Text(formula.Right);
        return formula switch
        {
            Release { Left: Constant { Value: false } } => $"({all}G {right})",
            Until { Left: Constant { Value: true } } => $"({all}F {right})",
            Until => $"({all}({Text(formula.Left)} U {right}))",
            _ => $"(!({some}((!{Text(formula.Left)}) U (!{right}))))",
        };
    }

    string Atom(Literal literal)
    {
        var atom = literal.Atom;
        var condition = atom switch
        {
            { Left.Proposition: Reading.Itself } => CompareAgents(atom),
            { Right: { } other } => Compare(atom, statesByValue(atom.Left), other, statesByValue(other)),
            _ => IsIn(atom.Left, statesByValue(atom.Left).Where(value => atom.Holds(value.Key, atom.Constant))),
        };
        string words = literal.Range.Of(sentence.Text)
            .Replace("==", " is ").Replace("!=", " not ").Replace("<=", " at most ").Replace(">=", " at least ")
            .Replace("<", " below ").Replace(">", " above ");
        return atoms.Name(words, condition);
    }

    Condition CompareAgents(Comparison atom)
    {
        bool areSame = atom.Right is { } other && Agent(other.Variable) == Agent(atom.Left.Variable);
        return areSame == (atom.Relation == Relation.Equal) ? Condition.True : Condition.False;
    }

    Condition Compare(Comparison atom, ILookup<decimal?, int> left, Reading other, ILookup<decimal?, int> right)
    {
        IsplLimits.CheckValuePairs((long)left.Count * right.Sum(value => value.Count()));
        return Condition.Any(left.Select(value =>
            Condition.All(IsIn(atom.Left, [value]), IsIn(other, right.Where(second => atom.Holds(value.Key, second.Key))))));
    }

    Condition IsIn(Reading reading, IEnumerable<IEnumerable<int>> states) => reading.Variable == Reading.Environment
        ? system.Environment!.IsIn(states.SelectMany(group => group), "Environment.")
        : system.Templates[reading.Component].IsIn(states.SelectMany(group => group), $"{Agent(reading.Variable).Name}.");

    IsplAgent Agent(int index)
    {
        var variable = sentence.VariableAt(index);
        return system.Agents.Where(agent => agent.Template == variable.Template).ElementAt(variable.Agent);
    }
}
