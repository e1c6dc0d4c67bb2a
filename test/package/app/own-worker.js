import 'fondant-search/languages/tr';
import 'fondant-search/worker';
