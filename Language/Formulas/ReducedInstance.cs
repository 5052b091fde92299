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
        var tokens = Lexer.Split(sentence.Body.Range.Of(sentence.Text));
        var text = new StringBuilder();
        for (int index = 0; tokens[index].Kind != TokenKind.End; index++)
        {
            var token = tokens[index];
            if (index > 0 && tokens[index - 1].Range.End < token.Range.Start)
                text.Append(' ');
            var variable = IsVariablePosition(tokens, index) ? sentence.Variables.FirstOrDefault(each => each.Name == token.Text) : null;
            text.Append(variable is null ? token.Text : AgentName(variable, model));
        }

        return sentence.Body.NegatesText ? $"!({text})" : text.ToString();
    }

    static bool IsVariablePosition(List<Token> tokens, int index)
    {
        bool Is(int offset, TokenKind kind) => index + offset >= 0 && tokens[index + offset].Kind == kind;

        // A longer dotted name is an enum member, and the only comma in a body is that of K.
        return Is(0, TokenKind.Name)
            && (Is(1, TokenKind.Comma) || (Is(1, TokenKind.Dot) && !Is(-1, TokenKind.Dot) && !Is(3, TokenKind.Dot)));
    }

    static string AgentName(Variable variable, ModelShape model) =>
        $"{model.Templates[variable.Template].Name}#{(variable.Agent + 1).ToString(CultureInfo.InvariantCulture)}";
}
