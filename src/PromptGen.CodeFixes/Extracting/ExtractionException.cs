namespace PromptGen.CodeFixes.Extracting;

/// <summary>A string cannot be moved. The message says why, and nothing has been changed.</summary>
internal sealed class ExtractionException(string message) : Exception(message);
