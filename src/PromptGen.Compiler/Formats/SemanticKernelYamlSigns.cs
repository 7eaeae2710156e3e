using System.Text.RegularExpressions;

namespace PromptGen.Compiler.Formats;

/// <summary>Tells Semantic Kernel's prompts from other YAML files with a <c>template</c> key. It reads lines, since the YAML may be broken.</summary>
internal static class SemanticKernelYamlSigns
{
    private static readonly Regex TemplateLine = new("^template:", RegexOptions.Multiline);
    private static readonly Regex PromptText = new(
        @"^template:[ \t]*(?:[|>]|[^\n]{0,1000}?\{\{ {0,20}\$\w)",
        RegexOptions.Multiline
    );

    // Any file may have a name and a description.
    private static readonly Regex OwnKey = new(
        "^(?:template_format|input_variables|output_variable|execution_settings|allow_dangerously_set_content):",
        RegexOptions.Multiline
    );

    // Only ASCII, since a whole sentence of Chinese or Japanese has no white space either.
    private static readonly Regex PathCharacters = new(@"\A[A-Za-z0-9_./\\@~$()-]{1,500}\z");
    private static readonly Regex FolderOrExtension = new(@"[/\\]|\.[A-Za-z]");

    /// <summary>Whether a file whose template cannot be read is plainly meant as a prompt.</summary>
    public static bool LooksLikePrompt(string file) =>
        PromptText.IsMatch(file) || (TemplateLine.IsMatch(file) && OwnKey.IsMatch(file));

    /// <summary>Whether the template only names another file, as a build pipeline's does.</summary>
    public static bool NamesAFile(string template, string file) =>
        PathCharacters.IsMatch(template) && FolderOrExtension.IsMatch(template) && !OwnKey.IsMatch(file);
}
