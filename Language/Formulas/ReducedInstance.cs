using System.Globalization;
using System.Text;
using PiisDsl.Language.Formulas.Parsing;
using PiisDsl.Language.Models;

namespace PiisDsl.Language.Formulas;

/// <summary>By symmetry, one assignment of agents to a sentence's variables stands for all of them.</summary>
internal static class ReducedInstance
{
    /// <summary>The body on one line, with agents in place of variables: <c>AG K(Robot#1, Robot#2.InGoal)</c>.</summary>
    public static string Describe(Sentence sentence, ModelShape model)
    {
        var tokens = Lexer.Split(sentence.Text);
        HashSet<int> readingStarts = [.. sentence.Body.Sides().Select(side => side.Range.Start)];
        var body = sentence.Body.Range;
        var text = new StringBuilder();
        for (int index = tokens.FindIndex(token => token.Range.Start >= body.Start); tokens[index].Range.Start < body.End; index++)
        {
            var token = tokens[index];
            if (text.Length > 0 && tokens[index - 1].Range.End < token.Range.Start)
                text.Append(' ');
            bool isVariable = readingStarts.Contains(token.Range.Start) || IsKnower(tokens, index);
            var variable = isVariable ? sentence.Variables.FirstOrDefault(each => each.Name == token.Text) : null;
            text.Append(variable is null ? token.Text : AgentName(variable, model));
        }

        return sentence.Body.NegatesText ? $"!({text})" : text.ToString();
    }

    static bool IsKnower(List<Token> tokens, int index) =>
        index > 0 && tokens[index - 1].Kind == TokenKind.Open && tokens[index + 1].Kind == TokenKind.Comma;

    static string AgentName(Variable variable, ModelShape model) =>
        $"{model.Templates[variable.Template].Name}#{(variable.Agent + 1).ToString(CultureInfo.InvariantCulture)}";
}
