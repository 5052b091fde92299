using PiisDsl.Language.Models;

namespace PiisDsl.Language.Programs;

/// <summary>A piece of the source that a node stands for. Reports show those that a step has passed, and no verdict rests on one.</summary>
internal abstract record SourceMark;

/// <summary>A statement is about to run.</summary>
/// <param name="Text">On one line, and without the statements within it.</param>
internal sealed record StatementMark(string File, int Line, string Text) : SourceMark;

/// <summary>The value of the node is that of an expression on which a branch depends.</summary>
/// <param name="Statement">The mark of the statement that the expression is in.</param>
/// <param name="Domain">Only serves to format the value.</param>
internal sealed record ValueMark(int Statement, string Text, Domain Domain) : SourceMark;
