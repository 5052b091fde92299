using PiisDsl.Language.Formulas.Parsing;
using PiisDsl.Language.Models;

namespace PiisDsl.Language.Formulas.Binding;

/// <summary>Resolves the names in a formula and checks the types of its comparisons.</summary>
internal sealed class AtomBinder(string text, Scope scope, List<FormulaProblem> problems)
{
    readonly ReadingBinder readings = new(text, scope, problems);
    readonly ConstantBinder constants = new(text, new ReadingBinder(text, scope, problems), problems);
    readonly Dictionary<AtomSyntax, Comparison?> comparisons = [];
    readonly Dictionary<Syntax, List<int>> variables = [];

    /// <summary>Null for <c>true</c>, <c>false</c> and <c>deadlock</c>.</summary>
    public Comparison? ComparisonOf(AtomSyntax atom) => comparisons[atom];

    /// <summary>The indices of the variables of a quantifier, or of the one variable of a <c>K</c>.</summary>
    public List<int> VariablesOf(Syntax node) => variables[node];

    public void BindAll(Syntax node)
    {
        if (node is AtomSyntax atom)
            comparisons[atom] = atom.Right is null ? BindAlone(atom.Left) : BindComparison(atom, atom.Left, atom.Right);
        else if (node is QuantifierSyntax quantifier)
            variables[node] = scope.Enter(quantifier);
        else if (node is KnowsSyntax { Agent.Text: Scope.EnvironmentName } environment)
            ReportUnlike(environment.Agent.Range, "Only an agent knows things, not the environment. Name a variable of the 'forall'.");
        else if (node is KnowsSyntax knows)
            variables[node] = [scope.Use(knows.Agent, member: null)];

        foreach (var operand in node.Operands)
            BindAll(operand);
        if (node is QuantifierSyntax)
            scope.Leave(variables[node]);
    }

    static Relation RelationOf(Token token, bool isMirrored) => token.Text switch
    {
        "==" => Relation.Equal,
        "!=" => Relation.NotEqual,
        "<" => isMirrored ? Relation.Greater : Relation.Less,
        "<=" => isMirrored ? Relation.GreaterOrEqual : Relation.LessOrEqual,
        ">" => isMirrored ? Relation.Less : Relation.Greater,
        _ => isMirrored ? Relation.LessOrEqual : Relation.GreaterOrEqual,
    };

    Comparison? BindAlone(Term term)
    {
        if (term.IsWord("true") || term.IsWord("false") || term.IsWord("deadlock"))
            return null;
        if (!readings.IsReading(term))
        {
            ReportNoReading(term, term.Range);
            return null;
        }

        if (readings.Bind(term) is not { } reading)
            return null;
        var domain = readings.DomainOf(reading);
        if (domain is not BooleanDomain)
            ReportUnlike(term.Range, $"'{term.Range.Of(text)}' is {ConstantBinder.Describe(domain)}, not a bool. Compare it with a value.");
        else if (domain.IsNullable)
            ReportUnlike(term.Range, $"'{term.Range.Of(text)}' can be null. Compare it with true, false or null.");
        return new Comparison(reading, Relation.Equal, null, 1);
    }

    Comparison? BindComparison(AtomSyntax atom, Term first, Term second)
    {
        // A member goes to the left, since its type decides whether a lone word on the right is an agent or an enum's member.
        bool isMirrored = !readings.IsReading(first) && (readings.IsReading(second) || !readings.IsVariable(first));
        var (leftTerm, rightTerm) = isMirrored ? (second, first) : (first, second);
        if (!readings.IsReading(leftTerm) && !readings.IsVariable(leftTerm))
        {
            ReportNoReading(IsSurelyConstant(first) ? second : first, atom.Range);
            return null;
        }

        var left = BindSide(leftTerm);
        bool hasTwoReadings = readings.IsReading(rightTerm) || IsAgent(rightTerm, left);
        var right = hasTwoReadings ? BindSide(rightTerm) : null;
        decimal? constant = null;
        if (left is null || (hasTwoReadings ? right is null : !TryBindConstant(rightTerm, left, out constant)))
            return null;

        var comparison = new Comparison(left, RelationOf(atom.Token, isMirrored), right, constant);
        Check(atom, comparison, readings.DomainOf(left), right is null ? null : readings.DomainOf(right));
        return comparison;
    }

    bool TryBindConstant(Term term, Reading other, out decimal? value) =>
        constants.TryBind(term, $"'{other.Range.Of(text)}'", readings.DomainOf(other), out value);

    Reading? BindSide(Term term) => term.Names.Length == 1 ? readings.BindAgent(term) : readings.Bind(term);

    /// <summary>Beside an agent, an unknown word is taken for a free variable.</summary>
    bool IsAgent(Term term, Reading? other)
    {
        if (other is null || term.Names.Length != 1 || term.Names[0].Text == Scope.EnvironmentName)
            return false;
        var domain = readings.DomainOf(other);
        return readings.IsVariable(term) ? !ConstantBinder.IsMemberOf(term, domain) : domain is ReferenceDomain && !IsSurelyConstant(term);
    }

    void Check(AtomSyntax atom, Comparison comparison, Domain left, Domain? right)
    {
        if (right is not null && !ConstantBinder.AreAlike(left, right))
        {
            ReportUnlike(atom.Range, $"'{comparison.Left.Range.Of(text)}' is {ConstantBinder.Describe(left)}, but "
                + $"'{comparison.Right!.Range.Of(text)}' is {ConstantBinder.Describe(right)}. Compare values of one type.");
        }
        else if (left is BooleanDomain && comparison.IsOrdering)
        {
            ReportUnlike(atom.Token.Range, $"Bools have no order for '{atom.Token.Text}' to test. Write '==' or '!='.");
        }
        else
        {
            var problem = left is ReferenceDomain
                ? AgentComparison.FindProblem(comparison, scope.Model, atom.Range, text)
                : ConstantComparison.Find(comparison, left, right, atom.Range, text);
            if (problem is not null)
                problems.Add(problem);
        }
    }

    bool IsSurelyConstant(Term term) => term.Names.Length == 1
        ? ConstantBinder.IsKeyword(term) || readings.IsEnumMember(term.Names[0].Text) || NamedConstants.Find(term, scope.Model).Count > 0
        : term.Flags.Length == 0;

    void ReportNoReading(Term term, TextRange atom)
    {
        if (term.Flags.Length > 0)
            constants.ReportBar(term);
        else if (!IsSurelyConstant(term))
            readings.ReportBareName(term.Names[0]);
        else
            ReportUnlike(atom, $"'{atom.Of(text)}' says nothing of an agent or the environment. Compare a member with a value.");
    }

    void ReportUnlike(TextRange range, string message) => problems.Add(new FormulaProblem(FormulaProblemKind.UnlikeTypes, range, message));
}
