using PiisDsl.Language.Formulas.Parsing;
using PiisDsl.Language.Models;

namespace PiisDsl.Language.Formulas.Binding;

/// <summary>Resolves the names in a formula and checks the types of its comparisons.</summary>
internal sealed class AtomBinder
{
    readonly string text;
    readonly Scope scope;
    readonly List<FormulaProblem> problems;
    readonly ReadingBinder readings;
    readonly ConstantBinder constants;
    readonly Dictionary<AtomSyntax, Comparison?> comparisons = [];

    public AtomBinder(string text, Scope scope, List<FormulaProblem> problems)
    {
        (this.text, this.scope, this.problems) = (text, scope, problems);
        readings = new ReadingBinder(scope, problems);
        constants = new ConstantBinder(text, readings, problems);
    }

    /// <summary>Null for <c>true</c> and <c>false</c>.</summary>
    public Comparison? ComparisonOf(AtomSyntax atom) => comparisons[atom];

    public void BindAll(Syntax node)
    {
        if (node is AtomSyntax atom)
            comparisons[atom] = atom.Right is null ? BindAlone(atom.Left) : BindComparison(atom, atom.Left, atom.Right);
        else if (node is QuantifierSyntax quantifier)
            scope.Declare(quantifier, isOutermost: false);
        else if (node is KnowsSyntax { Agent.Text: Scope.EnvironmentName } environment)
            ReportUnlike(environment.Agent.Range, "Only an agent knows things, not the environment. Name a variable of the 'forall'.");
        else if (node is KnowsSyntax knows)
            scope.Use(knows.Agent, member: null);

        foreach (var operand in node.Operands)
            BindAll(operand);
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

    static bool AreAlike(Domain left, Domain right) =>
        left.GetType() == right.GetType() && (left as EnumDomain)?.FullName == (right as EnumDomain)?.FullName;

    Comparison? BindAlone(Term term)
    {
        if (term.IsWord("true") || term.IsWord("false"))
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
        bool isMirrored = !readings.IsReading(first);
        var (leftTerm, rightTerm) = isMirrored ? (second, first) : (first, second);
        if (!readings.IsReading(leftTerm))
        {
            ReportNoReading(IsSurelyConstant(first) ? second : first, atom.Range);
            return null;
        }

        bool hasTwoReadings = readings.IsReading(rightTerm);
        var left = readings.Bind(leftTerm);
        var right = hasTwoReadings ? readings.Bind(rightTerm) : null;
        decimal? constant = null;
        if (left is null || (hasTwoReadings ? right is null : !constants.TryBind(rightTerm, left, out constant)))
            return null;

        var comparison = new Comparison(left, RelationOf(atom.Token, isMirrored), right, constant);
        Check(atom, comparison, readings.DomainOf(left), right is null ? null : readings.DomainOf(right));
        return comparison;
    }

    void Check(AtomSyntax atom, Comparison comparison, Domain left, Domain? right)
    {
        if (right is not null && !AreAlike(left, right))
        {
            ReportUnlike(atom.Range, $"'{comparison.Left.Range.Of(text)}' is {ConstantBinder.Describe(left)}, but "
                + $"'{comparison.Right!.Range.Of(text)}' is {ConstantBinder.Describe(right)}. Compare values of one type.");
        }
        else if (left is BooleanDomain && comparison.Relation is not (Relation.Equal or Relation.NotEqual))
        {
            ReportUnlike(atom.Token.Range, $"Bools have no order for '{atom.Token.Text}' to test. Write '==' or '!='.");
        }
        else if (ConstantComparison.Find(comparison, left, right, atom.Range, text) is { } warning)
        {
            problems.Add(warning);
        }
    }

    bool IsSurelyConstant(Term term) => term.Names.Length == 1
        ? term.IsWord("true") || term.IsWord("false") || term.IsWord("null") || readings.IsEnumMember(term.Names[0].Text)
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
