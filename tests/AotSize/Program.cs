#if WITHOUT_PROMPTS
Console.WriteLine($"Hello, {args[0]}.");
#else
// The first is one concatenation, and the second goes through a writer.
var prompts = new AotSize.Prompts.PromptLibrary();
Console.Write(prompts.Hello(args[0]));
Console.Write(prompts.List(args, args.Length));
#endif
