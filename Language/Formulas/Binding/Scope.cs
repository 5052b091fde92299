using PiisDsl.Language.Formulas.Parsing;
using PiisDsl.Language.Models;

namespace PiisDsl.Language.Formulas.Binding;

/// <summary>The variables of one formula.</summary>
internal sealed class Scope(ModelShape model, List<FormulaProblem> problems)
{
    public const string EnvironmentName = "env";

    /// <summary>The template of a variable whose declaration was in error. Its uses get no further errors.</summary>
    public const int UnknownTemplate = -1;

    const string OnComposition = "A spec about several templates belongs on a [Composition] that lists them all.";

    readonly List<Variable> variables = [];
    readonly List<Token> declarations = [];

    /// <summary>The indices of the variables that may be named here, outermost first.</summary>
    readonly List<int> visible = [];
    readonly HashSet<int> used = [];
    readonly HashSet<string> free = [];

    /// <summary>The end of the last variable of the outermost quantifier, where another can be added; 0 if there is none.</summary>
    int insertionPoint;
    int formulaStart;

    public ModelShape Model => model;

    public List<Variable> Outermost => variables.FindAll(variable => variable.Agent != Variable.Ranging);

    public List<Variable> Inner => variables.FindAll(variable => variable.Agent == Variable.Ranging);

    public List<Variable> Visible => visible.ConvertAll(index => variables[index]);

    /// <summary>Declares the variables of the opening quantifiers, <c>!exists</c> among them, and gives what follows those.</summary>
    public (Syntax Body, bool IsNegated) DeclareOutermost(Syntax root)
    {
        formulaStart = root.Range.Start;
        var (body, isBodyNegated, isNegated) = (root, false, false);
        for (var node = root; ; node = node.Operands[0])
        {
            if (node.Kind == (isNegated ? SyntaxKind.Exists : SyntaxKind.ForAll))
            {
                Declare((QuantifierSyntax)node, isOutermost: true);
                insertionPoint = ((QuantifierSyntax)node).Declarations[^1].Name.Range.End;
                (body, isBodyNegated) = (node.Operands[0], isNegated);
            }
            else if (node.Kind is SyntaxKind.Not or SyntaxKind.Brackets)
            {
                isNegated ^= node.Kind == SyntaxKind.Not;
            }
            else
            {
                return (body, isBodyNegated);
            }
        }
    }

    /// <summary>Declares the variables of an inner quantifier until <see cref="Leave"/>, and gives their indices.</summary>
    public List<int> Enter(QuantifierSyntax quantifier)
    {
        int before = visible.Count;
        Declare(quantifier, isOutermost: false);
        return visible.GetRange(before, visible.Count - before);
    }

    public void Leave(List<int> entered) => visible.RemoveRange(visible.Count - entered.Count, entered.Count);

    /// <summary>The index of the variable that has a name here, or -1.</summary>
    public int IndexOf(string name)
    {
        int place = visible.FindIndex(index => variables[index].Name == name);
        return place < 0 ? -1 : visible[place];
    }

    public int TemplateOf(int variable) => variables[variable].Template;

    /// <summary>The variable's index or, if it is free, -1 and an error at its first use.</summary>
    /// <param name="member">The member that is read from it, which hints at its template.</param>
    public int Use(Token name, string? member)
    {
        int index = IndexOf(name.Text);
        if (index >= 0)
            used.Add(index);
        else if (free.Add(name.Text))
            ReportFree(name, member);
        return index;
    }

    public void ReportUnused()
    {
        for (int index = 0; index < variables.Count; index++)
        {
            if (used.Contains(index))
                continue;
            string effect = variables[index].Agent == Variable.Ranging
                ? "It still needs an agent of its own, without which 'exists' is false and 'forall' true."
                : "It still raises the cutoff, and exempts the systems that have too few agents for it.";
            Report(FormulaProblemKind.UnusedVariable, declarations[index], $"'{variables[index].Name}' is never used. {effect} Remove it.");
        }
    }

    void Declare(QuantifierSyntax quantifier, bool isOutermost)
    {
        int? template = model.Templates.Count == 1 ? 0 : null;
        foreach (var (type, name) in quantifier.Declarations)
        {
            template = type is not null ? FindTemplate(type, name, isOutermost) : template ?? ReportMissingTemplate(name);
            if (name.Text == EnvironmentName)
                Report(FormulaProblemKind.Syntax, name, "'env' always means the environment. Give the variable another name.");
            else if (IndexOf(name.Text) < 0)
                Add(name, template.Value, isOutermost);
            else
                Report(FormulaProblemKind.RepeatedVariable, name, $"'{name.Text}' is bound twice. Give each agent its own name.");
        }
    }

    void Add(Token name, int template, bool isOutermost)
    {
        int agent = isOutermost ? variables.FindAll(variable => variable.Template == template).Count : Variable.Ranging;
        if (template != UnknownTemplate && agent == model.Templates[template].Instances)
        {
            Report(FormulaProblemKind.RepeatedVariable, name, $"No agent is left for '{name.Text}': variables stand for distinct agents, "
                + $"and {model.Templates[template].Name} has Instances = {agent}. Remove the variable.");
        }

        visible.Add(variables.Count);
        declarations.Add(name);
        variables.Add(new Variable(name.Text, template, agent));
    }

    int FindTemplate(Token type, Token name, bool isOutermost)
    {
        int template = model.Templates.FindIndex(candidate => candidate.Name == type.Text);
        if (template >= 0)
            return template;

        if (model.Templates.Count == 1 && char.IsLower(type.Text[0]) && type.Text.Length <= name.Text.Length)
        {
            Report(FormulaProblemKind.Syntax, name, $"Expected ',' between the variables '{type.Text}' and '{name.Text}'.");
            Add(type, 0, isOutermost);
            return 0;
        }

        // A name that is far from all of them means another template, whose place none of them can take.
        string? nearest = Spelling.Nearest(type.Text, model.Templates.Select(candidate => candidate.Name));
        string complaint = $"'{type.Text}' is not a template of {model.Name}. " + (type.Text == model.Environment?.Name
            ? "The environment needs no variable: write 'env.Member'."
            : OnComposition);
        problems.Add(UnknownName.Suggesting(Spelling.IsClose(type.Text, nearest ?? "") ? nearest : null, type.Range, complaint));
        return UnknownTemplate;
    }

    int ReportMissingTemplate(Token name)
    {
        string choices = string.Join(" or ", model.Templates.Select(template => $"'{template.Name} {name.Text}'"));
        Report(FormulaProblemKind.Syntax, name, $"{model.Name} has several templates, so '{name.Text}' must say which is its own. "
            + $"Write {choices}.");
        return UnknownTemplate;
    }

    void ReportFree(Token name, string? member)
    {
        if (variables.Exists(variable => variable.Name == name.Text))
        {
            string message = $"'{name.Text}' is a free variable here, as its quantifier ends earlier. Move the closing bracket.";
            Report(FormulaProblemKind.FreeVariable, name, message);
            return;
        }

        var owners = model.Templates
            .Where(template => model.Templates.Count == 1 || template.Propositions.Any(proposition => proposition.Name == member))
            .ToList();
        string declaration = model.Templates.Count > 1 && owners.Count == 1 ? $"{owners[0].Name} {name.Text}" : name.Text;
        var edit = insertionPoint > 0
            ? TextEdit.Insert(insertionPoint, $", {declaration}")
            : TextEdit.Insert(formulaStart, $"forall {declaration}: ");
        string advice = insertionPoint > 0 ? "Add it to the 'forall'." : $"Begin the formula with 'forall {declaration}:'.";
        if (member is not null && name.Text.Length > 1 && char.IsUpper(name.Text[0]))
            advice += $" Or is it a type? {OnComposition}";
        problems.Add(new FormulaProblem(
            FormulaProblemKind.FreeVariable,
            name.Range,
            $"'{name.Text}' is a free variable, so the formula is not a sentence. {advice}",
            owners.Count == 1 ? new FormulaFix($"Bind '{name.Text}' with 'forall'", edit) : null));
    }

    void Report(FormulaProblemKind kind, Token token, string message) => problems.Add(new FormulaProblem(kind, token.Range, message));
}
