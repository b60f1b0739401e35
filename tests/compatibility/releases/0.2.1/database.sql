BEGIN TRANSACTION;
CREATE TABLE action_rules (
	equipment_type_id INTEGER NOT NULL, 
	level TEXT NOT NULL, 
	action TEXT, 
	due_days INTEGER NOT NULL, 
	CONSTRAINT pk_action_rules PRIMARY KEY (equipment_type_id, level), 
	CONSTRAINT fk_action_rules_equipment_type_id FOREIGN KEY(equipment_type_id) REFERENCES equipment_types (id) ON DELETE CASCADE
);
INSERT INTO "action_rules" VALUES(1,'act','Inspect the seal',3);
INSERT INTO "action_rules" VALUES(1,'watch',NULL,30);
CREATE TABLE actions (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	alert_id INTEGER NOT NULL, 
	description TEXT NOT NULL, 
	state TEXT NOT NULL, 
	due_at BIGINT NOT NULL, 
	closed_at BIGINT, 
	closed_by TEXT, 
	note TEXT, 
	CONSTRAINT fk_actions_alert_id FOREIGN KEY(alert_id) REFERENCES alerts (id) ON DELETE CASCADE
);
INSERT INTO "actions" VALUES(1,1,'Inspect the seal','open',1798373833711875,NULL,NULL,NULL);
INSERT INTO "actions" VALUES(2,2,'Inspect the seal','open',1798373833712049,NULL,NULL,NULL);
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0015');
CREATE TABLE alert_changes (
	id INTEGER NOT NULL, 
	alert_id INTEGER NOT NULL, 
	state TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	actor TEXT, 
	note TEXT, 
	CONSTRAINT pk_alert_changes PRIMARY KEY (id), 
	CONSTRAINT fk_alert_changes_alert_id FOREIGN KEY(alert_id) REFERENCES alerts (id) ON DELETE CASCADE
);
INSERT INTO "alert_changes" VALUES(1,1,'open',1798114633717766,NULL,NULL);
INSERT INTO "alert_changes" VALUES(2,2,'open',1798114633717770,NULL,NULL);
INSERT INTO "alert_changes" VALUES(3,1,'acknowledged',1798114633803123,'administrator','Seal ordered');
CREATE TABLE "alerts" (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	asset_id INTEGER, 
	rule TEXT NOT NULL, 
	component TEXT, 
	breach TEXT, 
	level TEXT NOT NULL, 
	state TEXT NOT NULL, 
	message TEXT NOT NULL, 
	raised_at BIGINT NOT NULL, 
	restart_after DOUBLE, 
	source TEXT, 
	CONSTRAINT fk_alerts_asset_id FOREIGN KEY(asset_id) REFERENCES assets (id) ON DELETE CASCADE, 
	CONSTRAINT uq_alerts_asset_id_breach UNIQUE (asset_id, breach)
);
INSERT INTO "alerts" VALUES(1,1,'cusum',NULL,'cusum/','act','acknowledged','Failures are coming faster: MTBF has been 703 h since about 10 Jan 2023, against a baseline of 20,000 h.',1798114633713442,NULL,NULL);
INSERT INTO "alerts" VALUES(2,1,'mtbf',NULL,'mtbf/','act','open','MTBF is 703 h, clearly below the required 20,000 h.',1798114633713445,NULL,NULL);
CREATE TABLE assets (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	tag TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	equipment_type_id INTEGER NOT NULL, 
	site TEXT, 
	in_service_at BIGINT, 
	retired_at BIGINT, 
	hours_per_day DOUBLE, 
	never_renewed BOOLEAN DEFAULT 0 NOT NULL, 
	import_id INTEGER, 
	import_line INTEGER, 
	version INTEGER DEFAULT '1' NOT NULL, name TEXT, parent TEXT, criticality DOUBLE DEFAULT '1' NOT NULL, attributes JSON, 
	CONSTRAINT fk_assets_equipment_type_id FOREIGN KEY(equipment_type_id) REFERENCES equipment_types (id), 
	CONSTRAINT fk_assets_import_id FOREIGN KEY(import_id) REFERENCES imports (id), 
	CONSTRAINT uq_assets_key UNIQUE ("key")
);
INSERT INTO "assets" VALUES(1,'007','007',1,NULL,1672524000000000,NULL,NULL,0,NULL,NULL,2,NULL,'Line 1',2.0,'{"make": "\u00c4tna", "power (kW)": 7.5}');
INSERT INTO "assets" VALUES(2,'Н-2','н-2',1,NULL,NULL,NULL,NULL,0,1,11,1,NULL,NULL,1.0,NULL);
INSERT INTO "assets" VALUES(3,'Line 1','line1',3,NULL,NULL,NULL,NULL,0,NULL,NULL,1,'Bottling',NULL,1.0,NULL);
CREATE TABLE backtest_runs (
	"key" TEXT NOT NULL, 
	equipment_type_id INTEGER NOT NULL, 
	request TEXT NOT NULL, 
	asked_at BIGINT NOT NULL, 
	waiting BOOLEAN NOT NULL, 
	freshness TEXT, 
	ran_at BIGINT, 
	result TEXT, 
	refusal TEXT, 
	CONSTRAINT pk_backtest_runs PRIMARY KEY ("key"), 
	CONSTRAINT fk_backtest_runs_equipment_type_id FOREIGN KEY(equipment_type_id) REFERENCES equipment_types (id) ON DELETE CASCADE
);
CREATE TABLE calendar_entries (
	uid TEXT NOT NULL, 
	day TEXT NOT NULL, 
	sequence INTEGER NOT NULL, 
	CONSTRAINT pk_calendar_entries PRIMARY KEY (uid)
);
CREATE TABLE changes (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	kind TEXT NOT NULL, 
	record_id INTEGER NOT NULL, 
	action TEXT NOT NULL, 
	"before" JSON, 
	"after" JSON, 
	at BIGINT NOT NULL, 
	actor TEXT, 
	import_id INTEGER, 
	CONSTRAINT fk_changes_import_id FOREIGN KEY(import_id) REFERENCES imports (id) ON DELETE SET NULL
);
INSERT INTO "changes" VALUES(1,'equipment-types',1,'created',NULL,'{"name": "Pumps", "usage_unit": "h", "period_start": null, "period_end": null, "period_to_today": false, "shifts": null, "repeat_window": null, "required_mtbf": 20000.0, "required_mttr": null, "required_availability": null, "required_continuity": null, "continuity_interval": null, "planned_cost": null, "failure_cost": null, "downtime_cost": null, "component_costs": {"Seal": {"planned_cost": 120.5, "failure_cost": 900.0}}}',1798114632691142,'administrator',NULL);
INSERT INTO "changes" VALUES(2,'assets',1,'created',NULL,'{"asset": "007", "equipment_type": "Pumps", "site": null, "in_service_at": "2022-12-31T22:00:00Z", "retired_at": null, "hours_per_day": null, "never_renewed": false, "name": null, "parent": null, "criticality": 1, "attributes": {}}',1798114632718172,'administrator',NULL);
INSERT INTO "changes" VALUES(3,'events',10,'changed','{"restored_at": null}','{"restored_at": "2023-10-02T06:00:00Z"}',1798114633121217,'administrator',2);
INSERT INTO "changes" VALUES(4,'events',11,'created',NULL,'{"asset": "007", "equipment_type": "Pumps", "component": null, "failure_mode": null, "kind": "planned", "started_at": "2023-03-26T01:30:00Z", "age": null, "restored_at": null, "duration": null, "meter": null, "cost": 0.3, "work_order": null, "note": null}',1798114633151938,'administrator',NULL);
INSERT INTO "changes" VALUES(5,'events',1,'changed','{"asset": "007", "equipment_type": "Pumps", "component": "Seal", "failure_mode": null, "kind": "failure", "started_at": "2023-01-10T06:00:00Z", "age": null, "restored_at": "2023-01-10T09:30:00Z", "duration": null, "meter": null, "cost": null, "work_order": "W1", "note": null}','{"asset": "007", "equipment_type": "Pumps", "component": "Seal", "failure_mode": "Leak", "kind": "failure", "started_at": "2023-01-10T06:00:00Z", "age": null, "restored_at": "2023-01-10T09:30:00Z", "duration": null, "meter": null, "cost": null, "work_order": "W1", "note": null}',1798114633181394,'administrator',NULL);
INSERT INTO "changes" VALUES(6,'lives',1,'created',NULL,'{"equipment_type": "Fans", "component": null, "failure_mode": null, "time": 410.5, "failed": true, "count": 1, "entry": null, "time_upper": null, "attributes": {}}',1798114633205330,'administrator',NULL);
INSERT INTO "changes" VALUES(7,'lives',2,'created',NULL,'{"equipment_type": "Fans", "component": null, "failure_mode": null, "time": 980.0, "failed": true, "count": 1, "entry": null, "time_upper": null, "attributes": {}}',1798114633221222,'administrator',NULL);
INSERT INTO "changes" VALUES(8,'lives',3,'created',NULL,'{"equipment_type": "Fans", "component": null, "failure_mode": null, "time": 1250.0, "failed": true, "count": 1, "entry": null, "time_upper": null, "attributes": {}}',1798114633235267,'administrator',NULL);
INSERT INTO "changes" VALUES(9,'lives',4,'created',NULL,'{"equipment_type": "Fans", "component": null, "failure_mode": null, "time": 1500.0, "failed": false, "count": 1, "entry": null, "time_upper": null, "attributes": {}}',1798114633249358,'administrator',NULL);
INSERT INTO "changes" VALUES(10,'parameters',1,'created',NULL,'{"equipment_type": "Pumps", "name": "Vibration", "unit": "mm/s", "lower": null, "upper": 7.1, "component": null, "inspection_interval": null}',1798114633267768,'administrator',NULL);
INSERT INTO "changes" VALUES(11,'measurements',1,'created',NULL,'{"asset": "007", "equipment_type": "Pumps", "parameter": "Vibration", "measured_at": null, "age": 100.0, "value": 2.25, "screening": "auto"}',1798114633293298,'administrator',NULL);
INSERT INTO "changes" VALUES(12,'assets',3,'created',NULL,'{"asset": "Line 1", "equipment_type": "Lines", "site": null, "in_service_at": null, "retired_at": null, "hours_per_day": null, "never_renewed": false, "name": "Bottling", "parent": null, "criticality": 1, "attributes": {}}',1798114633819708,'administrator',NULL);
INSERT INTO "changes" VALUES(13,'assets',1,'changed','{"asset": "007", "equipment_type": "Pumps", "site": null, "in_service_at": "2022-12-31T22:00:00Z", "retired_at": null, "hours_per_day": null, "never_renewed": false, "name": null, "parent": null, "criticality": 1.0, "attributes": {}}','{"asset": "007", "equipment_type": "Pumps", "site": null, "in_service_at": "2022-12-31T22:00:00Z", "retired_at": null, "hours_per_day": null, "never_renewed": false, "name": null, "parent": "Line 1", "criticality": 2.0, "attributes": {"make": "\u00c4tna", "power (kW)": 7.5}}',1798114633842690,'administrator',NULL);
INSERT INTO "changes" VALUES(14,'lives',1,'changed','{"equipment_type": "Fans", "component": null, "failure_mode": null, "time": 410.5, "failed": true, "count": 1, "entry": null, "time_upper": null, "attributes": {}}','{"equipment_type": "Fans", "component": null, "failure_mode": null, "time": 410.5, "failed": true, "count": 1, "entry": null, "time_upper": null, "attributes": {"batch": "B"}}',1798114634084963,'administrator',NULL);
INSERT INTO "changes" VALUES(15,'equipment-types',1,'changed','{"name": "Pumps", "usage_unit": "h", "period_start": null, "period_end": null, "period_to_today": false, "shifts": null, "repeat_window": null, "required_mtbf": 20000.0, "required_mttr": null, "required_availability": null, "required_continuity": null, "continuity_interval": null, "planned_cost": null, "failure_cost": null, "downtime_cost": null, "component_costs": {"Seal": {"planned_cost": 120.5, "failure_cost": 900.0}}}','{"name": "Pumps", "usage_unit": "h", "period_start": null, "period_end": null, "period_to_today": false, "shifts": null, "repeat_window": 24.0, "required_mtbf": 20000.0, "required_mttr": null, "required_availability": null, "required_continuity": null, "continuity_interval": null, "planned_cost": null, "failure_cost": null, "downtime_cost": 250.0, "component_costs": {"Seal": {"planned_cost": 120.5, "failure_cost": 900.0}}}',1798114634103362,'administrator',NULL);
INSERT INTO "changes" VALUES(16,'equipment-types',4,'created',NULL,'{"name": "Mixers", "usage_unit": "h", "period_start": null, "period_end": null, "period_to_today": false, "shifts": "Mon-Fri 06:00-22:00", "repeat_window": null, "required_mtbf": null, "required_mttr": null, "required_availability": null, "required_continuity": null, "continuity_interval": null, "planned_cost": null, "failure_cost": null, "downtime_cost": null, "component_costs": null}',1798114634119109,'administrator',NULL);
INSERT INTO "changes" VALUES(17,'usage',1,'created',NULL,'{"asset": "Line 1", "equipment_type": "Lines", "site": null, "measured_at": "2023-04-30T21:00:00Z", "meter": null, "usage": 16.0}',1798114634141215,'administrator',NULL);
INSERT INTO "changes" VALUES(18,'equipment-types',1,'changed','{"Can the results do without the rejected rows?": null}','{"Can the results do without the rejected rows?": "Yes, they are mended or do not matter"}',1798114634272306,'administrator',NULL);
CREATE TABLE channels (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	kind TEXT NOT NULL, 
	address TEXT NOT NULL, 
	secret TEXT, 
	equipment_type_id INTEGER, format TEXT DEFAULT 'json' NOT NULL, sends TEXT DEFAULT 'alerts' NOT NULL, digest_since BIGINT, 
	CONSTRAINT fk_channels_equipment_type_id FOREIGN KEY(equipment_type_id) REFERENCES equipment_types (id) ON DELETE CASCADE
);
INSERT INTO "channels" VALUES(1,'email','maintenance@example.invalid',NULL,NULL,'json','alerts',NULL);
CREATE TABLE check_answers (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	equipment_type_id INTEGER NOT NULL, 
	check_name TEXT NOT NULL, 
	subject TEXT NOT NULL, 
	answer TEXT NOT NULL, 
	question TEXT NOT NULL, 
	label TEXT NOT NULL, 
	effect JSON NOT NULL, 
	at BIGINT NOT NULL, 
	actor TEXT, 
	CONSTRAINT fk_check_answers_equipment_type_id FOREIGN KEY(equipment_type_id) REFERENCES equipment_types (id) ON DELETE CASCADE
);
INSERT INTO "check_answers" VALUES(1,1,'rejected','import 1','yes','Can the results do without the rejected rows?','Yes, they are mended or do not matter','{"members": [], "set": []}',1798114634273677,'administrator');
CREATE TABLE coding_decisions (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	equipment_type_id INTEGER, 
	field TEXT NOT NULL, 
	how TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	actor TEXT, 
	CONSTRAINT fk_coding_decisions_equipment_type_id FOREIGN KEY(equipment_type_id) REFERENCES equipment_types (id) ON DELETE SET NULL
);
INSERT INTO "coding_decisions" VALUES(1,1,'failure_mode','chosen',1798114634197202,'administrator');
CREATE TABLE coding_rules (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	equipment_type_id INTEGER NOT NULL, 
	field TEXT NOT NULL, 
	words JSON NOT NULL, 
	value TEXT NOT NULL, 
	position INTEGER NOT NULL, 
	at BIGINT NOT NULL, 
	actor TEXT, 
	CONSTRAINT fk_coding_rules_equipment_type_id FOREIGN KEY(equipment_type_id) REFERENCES equipment_types (id) ON DELETE CASCADE
);
INSERT INTO "coding_rules" VALUES(1,1,'failure_mode','["\u0442\u0435\u0447\u0430"]','Leak',1,1798114634159765,'administrator');
CREATE TABLE credentials (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	user_id INTEGER NOT NULL, 
	kind TEXT NOT NULL, 
	digest TEXT NOT NULL, 
	name TEXT, 
	address TEXT, 
	read_only BOOLEAN NOT NULL, 
	created_at BIGINT NOT NULL, 
	expires_at BIGINT, 
	CONSTRAINT fk_credentials_user_id FOREIGN KEY(user_id) REFERENCES users (id) ON DELETE CASCADE, 
	CONSTRAINT uq_credentials_digest UNIQUE (digest), 
	CONSTRAINT uq_credentials_user_id_name UNIQUE (user_id, name)
);
INSERT INTO "credentials" VALUES(1,1,'token','6cba5cbffd9cd49073efdb3976dcd7ddcccca4ba6061e8016f635f391ebd2446','Snapshot',NULL,0,1798114632592300,NULL);
CREATE TABLE equipment_types (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	name TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	usage_unit TEXT DEFAULT 'h' NOT NULL, 
	period_start BIGINT, 
	period_end BIGINT, 
	period_to_today BOOLEAN DEFAULT 0 NOT NULL, 
	required_mtbf DOUBLE, 
	required_mttr DOUBLE, 
	required_availability DOUBLE, 
	required_continuity DOUBLE, 
	continuity_interval DOUBLE, 
	planned_cost DOUBLE, 
	failure_cost DOUBLE, 
	component_costs JSON, 
	simulated BOOLEAN DEFAULT 0 NOT NULL, 
	revision TEXT NOT NULL, 
	import_id INTEGER, 
	import_line INTEGER, 
	version INTEGER DEFAULT '1' NOT NULL, downtime_cost DOUBLE, shifts TEXT, repeat_window DOUBLE, edits JSON, 
	CONSTRAINT fk_equipment_types_import_id FOREIGN KEY(import_id) REFERENCES imports (id), 
	CONSTRAINT uq_equipment_types_key UNIQUE ("key")
);
INSERT INTO "equipment_types" VALUES(1,'Pumps','pumps','h',NULL,NULL,0,20000.0,NULL,NULL,NULL,NULL,NULL,NULL,'{"Seal": {"planned_cost": 120.5, "failure_cost": 900.0}}',0,'77924398e75f425da67b3c1fa25ab7a8',NULL,NULL,2,250.0,NULL,24.0,NULL);
INSERT INTO "equipment_types" VALUES(2,'Fans','fans','h',NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,'0e77707b271c418a8b68988426862c06',NULL,NULL,1,NULL,NULL,NULL,'{"base": "d166bce9f4bd449cb92fb843e4902c58", "assets": []}');
INSERT INTO "equipment_types" VALUES(3,'Lines','lines','h',NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,'e13a1964dcf84acdb7bda18805e84d71',NULL,NULL,1,NULL,NULL,NULL,'{"base": "1af4a7ef22154288933339b5c69f6b49", "assets": [3]}');
INSERT INTO "equipment_types" VALUES(4,'Mixers','mixers','h',NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,'ce3eac81ce4d48c98e2276c696ded4ca',NULL,NULL,1,NULL,'Mon-Fri 06:00-22:00',NULL,'{"base": "97a2b94c3a7146baa5ab170cda78c518", "assets": []}');
CREATE TABLE event_codes (
	decision_id INTEGER NOT NULL, 
	event_id INTEGER NOT NULL, 
	value TEXT, 
	coded_by TEXT NOT NULL, 
	CONSTRAINT pk_event_codes PRIMARY KEY (decision_id, event_id), 
	CONSTRAINT fk_event_codes_decision_id FOREIGN KEY(decision_id) REFERENCES coding_decisions (id) ON DELETE CASCADE, 
	CONSTRAINT fk_event_codes_event_id FOREIGN KEY(event_id) REFERENCES events (id) ON DELETE CASCADE
);
INSERT INTO "event_codes" VALUES(1,2,'Wear','person');
CREATE TABLE events (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	asset_id INTEGER NOT NULL, 
	component TEXT, 
	failure_mode TEXT, 
	kind TEXT NOT NULL, 
	started_at BIGINT, 
	age DOUBLE, 
	restored_at BIGINT, 
	duration DOUBLE, 
	meter DOUBLE, 
	cost DOUBLE, 
	work_order TEXT, 
	note TEXT, 
	import_id INTEGER, 
	import_line INTEGER, 
	version INTEGER DEFAULT '1' NOT NULL, component_coded_by TEXT, failure_mode_coded_by TEXT, 
	CONSTRAINT fk_events_asset_id FOREIGN KEY(asset_id) REFERENCES assets (id), 
	CONSTRAINT fk_events_import_id FOREIGN KEY(import_id) REFERENCES imports (id)
);
INSERT INTO "events" VALUES(1,1,'Seal','Leak','failure',1673330400000000,NULL,1673343000000000,NULL,NULL,NULL,'W1',NULL,1,2,2,NULL,'entered');
INSERT INTO "events" VALUES(2,1,'Seal','Wear','failure',1676095200000000,NULL,1676107800000000,NULL,NULL,NULL,'W2',NULL,1,3,2,NULL,'person');
INSERT INTO "events" VALUES(3,1,'Seal',NULL,'failure',1678600800000000,NULL,1678613400000000,NULL,NULL,NULL,'W3',NULL,1,4,1,NULL,NULL);
INSERT INTO "events" VALUES(4,1,'Seal',NULL,'failure',1681362000000000,NULL,1681374600000000,NULL,NULL,NULL,'W4',NULL,1,5,1,NULL,NULL);
INSERT INTO "events" VALUES(5,1,'Seal',NULL,'failure',1684040400000000,NULL,1684053000000000,NULL,NULL,NULL,'W5',NULL,1,6,1,NULL,NULL);
INSERT INTO "events" VALUES(6,1,'Seal',NULL,'failure',1686805200000000,NULL,1686817800000000,NULL,NULL,NULL,'W6',NULL,1,7,1,NULL,NULL);
INSERT INTO "events" VALUES(7,1,'Seal',NULL,'failure',1689483600000000,NULL,1689496200000000,NULL,NULL,NULL,'W7',NULL,1,8,1,NULL,NULL);
INSERT INTO "events" VALUES(8,1,'Seal',NULL,'failure',1692248400000000,NULL,1692261000000000,NULL,NULL,NULL,'W8',NULL,1,9,1,NULL,NULL);
INSERT INTO "events" VALUES(9,1,'Seal',NULL,'failure',1695013200000000,NULL,1695025800000000,NULL,NULL,NULL,'W9',NULL,1,10,1,NULL,NULL);
INSERT INTO "events" VALUES(10,2,NULL,'Leak','failure',1696140000000000,NULL,1696226400000000,NULL,NULL,NULL,'W10','Теча ''A''',1,11,3,NULL,'rule');
INSERT INTO "events" VALUES(11,1,NULL,NULL,'planned',1679794200000000,NULL,NULL,NULL,NULL,0.3,NULL,NULL,NULL,NULL,1,NULL,NULL);
CREATE TABLE feeds (
	source TEXT NOT NULL, 
	equipment_type_id INTEGER NOT NULL, 
	import_id INTEGER NOT NULL, 
	current_to BIGINT, 
	CONSTRAINT pk_feeds PRIMARY KEY (source, equipment_type_id), 
	CONSTRAINT fk_feeds_equipment_type_id FOREIGN KEY(equipment_type_id) REFERENCES equipment_types (id) ON DELETE CASCADE, 
	CONSTRAINT fk_feeds_import_id FOREIGN KEY(import_id) REFERENCES imports (id) ON DELETE CASCADE
);
CREATE TABLE fleet_states (
	equipment_type_id INTEGER NOT NULL, 
	stamp TEXT NOT NULL, 
	assessment TEXT NOT NULL, 
	CONSTRAINT pk_fleet_states PRIMARY KEY (equipment_type_id), 
	CONSTRAINT fk_fleet_states_equipment_type_id FOREIGN KEY(equipment_type_id) REFERENCES equipment_types (id) ON DELETE CASCADE
);
INSERT INTO "fleet_states" VALUES(1,'0.2.1/10/77924398e75f425da67b3c1fa25ab7a8','{"type_id":1,"type_name":"Pumps","simulated":false,"stamp":"0.2.1/10/77924398e75f425da67b3c1fa25ab7a8","unit":"h","period_start":"2023-01-10T06:00:00Z","period_end":"2023-10-02T06:00:00Z","newest_record":"2023-10-02T06:00:00Z","events":11,"members":[{"id":1,"tag":"007","site":null,"criticality":2.0},{"id":2,"tag":"Н-2","site":null,"criticality":1.0}],"forecasts":[{"component":"Seal","unit":"h","failures":9,"model":{"basis":"life","hazard":{"shape":55.20568096169383,"scale":758.7631179778159,"q":0.0,"ages":[],"totals":[]},"practice":{"age":1e+300,"rate":0.0,"from_new":false},"failures":9,"totals":{"seasons":{"factors":[]},"near":0.622152514004237,"far":0.622112527443283,"unnamed":0.0,"scatter":{"step":168.0,"dispersion":0.7201604356197723,"errors":18,"typical":0.4122019460592066,"memory":0.9730049956429544,"failures":3.7966018833801383}},"horizons":[],"check":null,"outcomes":[{"steps_ago":6,"expected":0.0,"variance":0.0,"failures":0.0},{"steps_ago":5,"expected":2.5683213176218144e-14,"variance":2.5683213176218283e-14,"failures":0.0},{"steps_ago":4,"expected":2.1711734068469253e-6,"variance":2.1711747279523606e-6,"failures":0.0},{"steps_ago":3,"expected":0.97846092068803,"variance":1.362346999566745,"failures":1.0},{"steps_ago":2,"expected":0.0,"variance":0.0,"failures":0.0},{"steps_ago":1,"expected":0.0,"variance":0.0,"failures":0.0}]},"advice":{"kind":"replace","reason":"wears_out","advised_age":682.3517488769427,"age_from":"renewal","present_interval":null,"planned_renews":false,"groups":[],"planned_cost":120.5,"failure_cost":900.0,"life":{"shape":55.20568096169383,"scale":758.7631179778159,"q":0.0,"wears_out":true,"failures":8,"draws":[[48.69491900092652,757.2559727149504],[22.918682421472095,737.6690074165354],[66.14386886235164,763.8107245579992],[45.6668785508284,752.1020351643382],[40.44085196335067,765.978587792238],[62.72049104408595,755.4954842594157],[41.65300057304463,753.5673312366315],[64.78923285194797,759.4111497314077],[49.92831258447566,760.3989253881713],[71.58482360023397,756.2650118651992],[46.07600388666304,753.1933675345522],[45.83203745059231,760.4259558831641],[67.2907743979384,763.9393395360629],[60.217042707435716,763.6229996491174],[62.03114292960397,759.5939293512545],[42.01808745832529,762.658815675971],[54.528739191105686,750.525968980808],[53.28655220795961,763.2390579275459],[38.31281750065591,767.1192373967582],[57.3207756346061,757.660953954588],[56.479251265585624,754.5076220427894],[62.3815566215195,759.8467096113236],[72.3834797560392,759.7469242853691],[15.209711480010306,793.0278652120522],[51.355215558674686,759.7239599301233],[34.902945185748685,758.9962873050268],[82.17928246396065,765.7265330307381],[56.39078089865542,758.9951788148683],[60.513077814412604,758.9394019074265],[51.62321340951134,752.7232017488071],[41.16221249722106,751.1476794655496],[47.458470465302156,748.0935146590973],[97.65788236042033,757.8220750870571],[55.75168582475356,771.6852894755987],[64.21012993047081,761.1141582725039],[39.49765059199722,759.4337615176024],[58.23335164666056,757.4203500566823],[22.073359204969133,748.5884644954623],[52.62659612665099,755.6162362817718],[43.563230058886376,765.4613253202559],[50.94172200949521,761.1849518200246],[45.47333577264737,758.364259012998],[25.45997575782153,739.2577687717559],[67.6110565588476,756.3321228606751],[26.95115644743829,760.2744982556756],[33.937716496954614,752.2582213405605],[44.1798376559118,755.3711674254432],[62.890648199250144,768.8756496758452],[60.823010292676415,753.7665954100133],[44.4006699469813,750.6760359032006],[33.98558230475069,763.8420642246871],[57.949986789477975,757.1266853565651],[50.176674139905494,763.1634271096174],[65.83491414502745,754.6165451430453],[28.26899363352897,779.9642104877296],[42.55217762622638,762.822465007981],[77.70751754419966,764.085179307523],[59.57748009873191,772.3875216015468],[41.5167698044339,766.4333669272054],[82.62906076806,761.4234707708805],[49.55823911066336,765.0396905634304],[30.959754755895343,748.8892604029949],[61.21265911619929,761.1435964805926],[35.376571163858536,752.1929537091485],[44.96246530527609,754.440843444752],[35.62031332181523,760.337154232908],[68.9542609203361,758.2858493513139],[55.12483383590489,753.9763657811181],[52.75890190128038,764.2161967114209],[37.89511410936842,759.942227746578],[47.94367131194837,762.5668432134557],[51.55844389789797,763.8984430869766],[47.230662412450776,754.774504766883],[66.9330587587819,758.1913735987144],[52.30822533086422,754.2614765507439],[31.998647107758202,765.0350072357571],[46.14454690961689,764.8485480149272],[28.88058962428567,753.6366899017655],[48.86667904133404,765.8453238995104],[54.778309787054944,751.7102299480015],[57.179222588357355,754.759459192669],[76.25865594224457,764.3179213533987],[28.08901057752749,748.0852166655537],[36.597110053072825,760.2575974399045],[35.8183607738473,757.875033259862],[79.47769781303022,767.668264245763],[24.615676955306128,754.7550495026157],[56.74549603407863,754.9343448747753],[40.4107250460957,762.1661588535502],[74.44486621348813,760.4337759563804],[43.960103701890745,758.7256366143308],[32.594184651395096,779.0116114841608],[46.407918143257994,752.9688133705018],[55.55805280698911,765.4227791790019],[47.08268140493925,758.8454904711507],[87.64567476003228,759.0050267261366],[36.06191475524057,768.5876577518594],[17.28500544875844,764.2459739511474],[59.317802795502104,754.4555524451076],[19.890525800700473,762.8965665354212],[92.088328321719,755.7912726628562],[64.43368222127643,756.4468848738354],[25.887117367444016,772.2024262333174],[78.80887008529804,751.9121012564857],[48.16282800292361,753.0799570739814],[36.93818463014238,765.8874902696505],[34.38305994721504,755.2111495520463],[37.83285260163574,754.583417483545],[63.61036382458211,751.1536738446131],[27.79806780028811,742.4570241970044],[45.11744145175913,756.3176092014241],[70.33881548774497,767.1591074757549],[30.439632380537883,764.7003219350929],[54.281288265565145,747.5793639742611],[53.94766324622626,767.3325699265702],[70.91636764190169,758.7188662233483],[34.443688031416926,753.3451457291906],[47.67606876830066,757.7161441024077],[37.42038200133305,745.7935147563126],[49.650499523433574,755.9842715070745],[38.466261639262804,760.1188995306469],[29.605902551283524,748.5354518619417],[25.165843489506155,755.4328566861384],[33.65193404513806,746.8425266115115],[42.32800987656604,770.8821221827728],[31.799729686235533,745.870662513976],[50.69942924053398,765.4231630487084],[56.03828308154097,763.1760456875278],[38.899223680551685,746.6293609805856],[35.14473656118963,759.4399728841931],[59.05925733439957,756.443999846644],[69.53296670923874,755.5592346365422],[30.21940631510009,744.0902941108627],[29.082407318791148,772.7306066211261],[49.353829297029314,754.7008218704485],[57.6680007923475,756.8238244012647],[21.088693999773728,755.2877357506698],[86.33062168036516,765.843893724488],[43.6699948642046,749.2691682819744],[43.35048286884251,757.6778132781229],[44.545285351753044,764.3024125641169],[20.39310159580677,741.7293450872379],[63.335220343123396,765.7829713958436],[40.64572829760911,766.7251090174595],[58.90181240344071,752.1874755277205],[49.129952167644575,764.0157268120324],[96.05829000624816,760.5628265317597],[58.59971482617438,761.1948943994463],[55.29290501856482,758.9836100084406],[40.83013355648323,751.4277598579446],[60.041938729016245,756.1865943633925],[30.795337166368956,773.551441566842],[85.27141912549466,759.4660168296342],[29.841790711905087,769.1862203511846],[61.68353408968358,754.0982598704571],[53.913267562861336,763.383296825885],[39.86235863504461,762.0002688428336],[36.139755969207236,759.3880887468714],[44.74853857595702,764.8500777325077],[40.15056343900832,763.7614810895187],[53.07174792492625,759.4048116146065],[31.39240873570681,781.7444176506743],[37.47169388875608,770.5867070309301],[47.87414898512024,750.781183823388],[37.0669055244221,756.6342250093355],[68.18678536689289,762.4195836104234],[46.86648087180485,751.866197503922],[72.86095578031473,760.8248108142611],[39.68451437268394,765.1081277144547],[26.57468871348236,764.1597679296427],[32.924957456810596,770.2317345949638],[38.67710281812667,760.5362106869662],[36.406641472124036,763.0551376392639],[38.99045855725771,757.6648708310528],[27.33144351989357,769.8308771463902],[42.11469366511554,759.3207932455358],[65.16561644666494,754.8210853640993],[76.1406961422814,762.3477357865676],[80.28391297087435,762.3555593472079],[50.81516427391006,751.6700144654512],[32.647654715415094,757.8898049398806],[48.382986487334456,759.4717255644072],[70.07784902001515,755.9848804350074],[43.014160657590445,750.202888874586],[42.76601152234939,752.1756868302115],[23.542285431184496,750.610982552203],[110.95768641090771,759.3134104884667],[41.23091624267723,764.1173337159563],[50.42692046514571,768.0081610684273],[53.60469157892678,758.8292851386867],[52.198889469855416,757.047064603193],[43.17719001090105,759.648641626715],[51.83969999723644,762.5728181195992],[39.21437900760296,766.7901254506834],[73.56292315860959,761.0551700157538],[32.195940672335816,758.130880692089],[66.70364563361035,755.5665550761576],[75.28121475120665,758.4854378969047],[33.21338780664812,762.1686444301131],[46.61225074002962,753.4669938844077]],"ages":[],"cumulative_hazard":[]},"replace_at":[682.3517488769427,682.3517488769427],"age":[333.5,6336.0],"age_known":[true,false],"virtual_age":[],"life_ratio":[]},"failure_cost":900.0,"repair_hours":[3.5,3.5],"uptime_share":0.9956367924528302,"asset_ids":[1,2],"clocked":[true,true],"pace":[0.9956367924528302,0.9956367924528302],"age":[333.5,0.0],"age_known":[true,false],"age_from_new":[6552.5,0.0],"life_ratio":[1.0,1.0],"hazard_factor":[[1.7788603156094818,0.2218570904418057]],"count_factor":[[1.7788603156094818,0.2218570904418057]],"driver":[1,1],"effect":[1.779,0.222],"traits":[null,null],"records":[{"hours":720.0,"failures":[1,0],"usual":[0.5,0.5]},{"hours":6360.0,"failures":[9,0],"usual":[4.5,4.5]},{"hours":6360.0,"failures":[9,0],"usual":[4.5,4.5]},{"hours":1590.0,"failures":[2,0],"usual":[1.0,1.0]}],"worsening":[]},{"component":null,"unit":"h","failures":1,"model":null,"advice":{"kind":"run_to_failure","reason":"unproven","advised_age":null,"age_from":"renewal","present_interval":null,"planned_renews":false,"groups":[],"planned_cost":null,"failure_cost":6000.0,"life":null,"replace_at":[null,null],"age":[6328.5,0.0],"age_known":[false,true],"virtual_age":[],"life_ratio":[]},"failure_cost":6000.0,"repair_hours":[24.0,24.0],"uptime_share":0.9956367924528302,"asset_ids":[1,2],"clocked":[true,true],"pace":[0.9956367924528302,0.9956367924528302],"age":[6328.5,0.0],"age_known":[false,true],"age_from_new":[6552.5,0.0],"life_ratio":[1.0,1.0],"hazard_factor":[],"count_factor":[],"driver":[],"effect":[],"traits":[],"records":[],"worsening":[]}],"findings":[{"asset_id":1,"rule":"cusum","level":"act","message":"Failures are coming faster: MTBF has been 703 h since about 10 Jan 2023, against a baseline of 20,000 h.","component":null,"due_at":null,"foretold":null,"settled":false},{"asset_id":1,"rule":"mtbf","level":"act","message":"MTBF is 703 h, clearly below the required 20,000 h.","component":null,"due_at":null,"foretold":null,"settled":false},{"asset_id":2,"rule":"cusum","level":"unknown","message":"Too early to tell: 1 failure monitored.","component":null,"due_at":null,"foretold":null,"settled":false},{"asset_id":2,"rule":"mtbf","level":"watch","message":"MTBF is 6,340 h, below the required 20,000 h, but that may be chance.","component":null,"due_at":null,"foretold":null,"settled":false},{"asset_id":1,"rule":"condition:Vibration","level":"unknown","message":"Vibration: a single reading gives no path: inspect again for a forecast.","component":null,"due_at":null,"foretold":null,"settled":false},{"asset_id":1,"rule":"bad_actor","level":"watch","message":"The asset is a bad actor: 9 failures in 9 months, where its peers average about 1. That is 7.5 h of downtime and 1,880 EUR above its peers.","component":"Seal","due_at":null,"foretold":null,"settled":false}],"bad_actors":[{"asset_id":1,"tag":"007","component":"Seal","measures":["failures"],"failures":9,"usual_failures":1.0,"ratio":9.0,"watched":6360.0,"excess_hours":7.5,"excess_money":1875.0}],"failure_costs":{"Seal":900.0,"":null},"false_alarms":{"monitored":2.0,"so_far":0.005129329438755053,"per_year":0.007069764443416163},"caveats":[],"faulty":false,"service":{"failures":10,"mtbf":{"value":1266.45,"lower":746.62989694939,"upper":2334.295480758201},"mttr":{"value":5.55,"lower":3.313958003443396,"upper":11.582196537708898},"availability":{"value":0.9956367924528302,"lower":0.9889133397967679,"upper":0.9980213047445659}},"summary":{"losses":{"total":{"failures":10.0,"downtime":55.5,"cost":null},"uncoded":{"failures":0.0,"downtime":null,"cost":null},"biggest":{"by":"failure_mode","name":"Leak","measure":"downtime","share":0.4954954954954955,"amounts":{"failures":2.0,"downtime":27.5,"cost":null}},"daily":{"first":"2023-01-10","columns":{"watched":[32.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,46.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,48.0,18.0],"failures":[1.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,1.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,1.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,1.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,1.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,1.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,1.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,1.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,1.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,1.0,0.0],"timed":[1.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,1.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,1.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,1.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,1.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,1.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,1.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,1.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,1.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,1.0,0.0],"priced":[0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0],"downtime":[3.5,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,3.5,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,3.5,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,3.5,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,3.5,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,3.5,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,3.5,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,3.5,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,3.5,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,15.0,9.0],"downtime_squares":[12.25,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,12.25,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,12.25,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,12.25,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,12.25,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,12.25,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,12.25,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,12.25,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,12.25,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,360.0,216.0],"cost":[0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0],"cost_squares":[0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0],"planned":[0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,1.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0],"planned_hours":[0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0]}}},"weak_group":null,"checks":[],"has_notes":false,"has_readings":true,"table_failures":0},"downtime":[31.5,24.0],"cost":[0.0,0.0]}');
INSERT INTO "fleet_states" VALUES(2,'0.2.1/10/0e77707b271c418a8b68988426862c06','{"type_id":2,"type_name":"Fans","simulated":false,"stamp":"0.2.1/10/0e77707b271c418a8b68988426862c06","unit":"h","period_start":null,"period_end":null,"newest_record":null,"events":0,"members":[],"forecasts":[{"component":null,"unit":"h","failures":3,"model":null,"advice":{"kind":"run_to_failure","reason":"unproven","advised_age":null,"age_from":"renewal","present_interval":null,"planned_renews":false,"groups":[],"planned_cost":null,"failure_cost":null,"life":{"shape":2.1689693565226538,"scale":1281.1088766342466,"q":0.0,"wears_out":false,"failures":3,"draws":[[1.709460480016999,1190.4221858404765],[0.3925293626591857,230.58976439196758],[2.8123863517852525,1582.0674958955967],[1.5305167359591652,886.0055375886797],[1.23250138708038,2381.982478999759],[2.588899389359653,1047.2898010266733],[1.3001728321900983,982.3601897795177],[2.724363585944195,1266.1373099377336],[1.7836741054552794,1426.0150285323814],[3.1779395710749268,1082.334831274411],[1.5542502226580426,944.5917790541102],[1.5401575098871496,1480.708330157336],[2.891057399304178,1585.3796986921325],[2.426525171367192,1610.0616358331224],[2.5438123273964317,1286.953316239816],[1.3212002217967074,1811.489330511723],[2.0661114434663457,816.6773063680017],[1.9889495359188358,1648.258492302949],[1.1161123378151996,2755.7648180921888],[2.242116115491311,1178.3792956734405],[2.188117186149587,1000.897116748068],[2.5668067364304696,1302.564597304159],[3.2316315864357956,1269.2113738940716],[0.14950285399942476,39569287.37676517],[1.870324282599338,1356.4782552485203],[0.9366323459003474,1589.8859204528294],[3.906066977393137,1659.1590623796433],[2.182555344810916,1269.9024409848412],[2.4461753910947595,1249.2912662439617],[1.8867093559992942,913.630218608077],[1.2729088336638343,841.3586692202624],[1.6357112114367394,705.9098095769724],[5.008901045289689,1156.4258687638007],[2.142951525612628,2717.8385500870736],[2.6857192520922806,1383.128076433603],[1.1806627607514673,1501.5085567681992],[2.2991599869893307,1160.8661735972137],[0.3607342467459932,856.487353526801],[1.9482829717857295,1068.0257236716454],[1.4086680975671937,2147.4442010346297],[1.845059418406833,1483.8765919791556],[1.519082446009948,1302.1566360751447],[0.49354844958086475,296.11040981799675],[2.911446189693697,1087.0236650675881],[0.5571539324664273,2471.3909307022386],[0.8874453920992874,948.9553272195291],[1.4441150746788514,1087.578572856774],[2.6000169211365227,2137.675346057087],[2.4659847400742705,963.7261347280177],[1.4570705480013038,814.5515758106155],[0.8898204205498156,2440.2146814396415],[2.2813803678206233,1143.9144673035219],[1.7986824460536648,1686.0439172660094],[2.7930121585762415,1004.1987412497257],[0.6155867952822887,18289.71063099768],[1.3509275769752591,1816.3296743102264],[3.5941696282367013,1547.189077653733],[2.3854693100950586,2723.822715363149],[1.2924805810615618,2402.311856095089],[3.9374400439004194,1352.5338225275686],[1.7612634981733934,1910.875112701385],[0.7401084269394934,741.9160008922436],[2.4909721659687465,1399.8316658439232],[0.9606980013161328,930.902329031505],[1.4891930143702616,1022.3472466347821],[0.9738651903510344,1738.3015075955711],[3.0015249765921603,1190.0722586086124],[2.103310983129286,974.7118109019992],[1.9564610796854949,1756.2574078581251],[1.0939109635707445,1603.396020311294],[1.664530652361842,1661.2509526221065],[1.8827619555409583,1741.4860835930494],[1.6223563241099712,1034.1042931250142],[2.8664914409309654,1187.8228465098757],[1.9286600640255394,992.3737032339471],[0.7907926838459772,2952.474242654193],[1.5582192396710057,1973.3814126097425],[0.6431835118204517,1171.4087603696134],[1.7196977337848618,2030.4449479955408],[2.0815231347422714,867.3883857129914],[2.2330246287285385,1013.4135258441335],[3.4960072335687986,1570.7427157858367],[0.6072386250363317,707.6127388141775],[1.0250655868536291,1687.6630146164912],[0.9840592144726656,1426.6142221798318],[3.718900450947733,1844.4347959174322],[0.45913325930847204,1567.8777619973616],[2.205156082442527,1022.9042519611766],[1.2308519644211091,1800.0759570076914],[3.372621250208533,1306.8527811188283],[1.4312747943298887,1351.3327510802603],[0.8197749732094644,10627.317011886335],[1.5736234791740518,931.4395803449012],[2.1306755100798576,1844.0674513412337],[1.6136852747922512,1324.8675632993084],[4.291961396508438,1212.9492807898853],[0.9965868807211014,3360.442089970764],[0.20421275360450014,20874.454102049272],[2.369043108174944,996.7787527853554],[0.28445306856315256,8119.170456969905],[4.6047337795866214,1067.8863026255824],[2.7006128927953856,1095.1506261773468],[0.5114731931107913,10310.574688756627],[3.6729530586210446,907.4387431139157],[1.677634629328368,934.6682604508574],[1.0428194541599178,2607.9182490240105],[0.909658508305667,1189.3594692169872],[1.0906190641008013,1083.4972497213676],[2.647234292123839,855.7702331154501],[0.594116394498939,420.1106540221073],[1.4981537320157823,1147.5931848670025],[3.0927025356218927,1859.3901383798075],[0.7158779360243152,3106.7984187364764],[2.0508768391336143,705.1519663694359],[2.0300230778619035,2104.250401414316],[3.1329061279589108,1211.7068278596505],[0.9127026211006146,1026.6669127005891],[1.6485883080574246,1230.973694609947],[1.0682951211678484,588.4837132275139],[1.7668396133014976,1100.2493780629843],[1.1245535327022222,1607.0569746969759],[0.6765905041865554,727.1728438421189],[0.4815540950446298,1638.3273282430666],[0.8726789235396304,625.9533015234163],[1.338415621057086,3281.086038286833],[0.7806900676734811,577.9006992257422],[1.830319907947558,1932.7051712443126],[2.1607223158728024,1609.5892293686964],[1.1482075728289,626.4389102405603],[0.9488823797427914,1637.719417233691],[2.352730016118947,1101.9802138756663],[3.04002654179452,1048.7609322715846],[0.7049474347277829,495.6166177811694],[0.6526446938489074,7651.026953006841],[1.7489350558491796,1022.9773357053729],[2.26375249839154,1126.6487364632167],[0.3254049513205023,2227.6051271236643],[4.193845650953545,1653.500467531208],[1.414698024403501,748.2155773444713],[1.3966852391771365,1269.1215287340065],[1.4653757635556464,1948.2154616201187],[0.3013421761972481,361.2881866044683],[2.629146448876965,1785.3433163009117],[1.244109401223564,2506.1639701254603],[2.3428162525328324,891.9387395034004],[1.7354734182045397,1798.570659040875],[4.8841555186639125,1289.3987020473999],[2.3231138710367927,1419.1248247801645],[2.1139107320530357,1274.6060282111278],[1.254696612632352,857.4779919332142],[2.4149531722551414,1086.1300148877403],[0.7325230058981334,7175.104916627812],[4.124405718142189,1238.0700212133452],[0.687804710842242,5000.191734538102],[2.521291517854266,979.3415004664787],[2.0278779316505138,1654.3192568534978],[1.201000736881505,1796.8949467951497],[1.0006063057532066,1593.8829759086257],[1.4769594736979785,2016.36532437421],[1.2166491170797822,2033.1872834595547],[1.9756770799515317,1318.7133448525897],[0.7615228563025122,15546.64876798306],[1.0711638932320668,3753.5430770863222],[1.6603827083091092,820.4709134035091],[1.0495529571891815,1270.728223700721],[2.948213043192712,1460.8815452738347],[1.6008024179830533,872.8212210072298],[3.263876160707824,1334.8691974207743],[1.191308480508954,2271.9136626202444],[0.5406760979992888,3855.7267325825255],[0.8367132374119786,4512.788968532459],[1.1363353233625435,1650.7235709551178],[1.0145106660679764,2113.262206231232],[1.1531000799020026,1332.4219067087363],[0.5735753365257746,6667.557761476715],[1.3265561124099063,1435.3746412703485],[2.749590006713995,1013.749872115473],[3.487475642699091,1426.892570070487],[3.772631361267511,1416.5923037120904],[1.8373544901678813,863.08004184297],[0.8223583657064422,1538.723870314327],[1.6908417670339861,1363.4346845873163],[3.0756113064985664,1068.9908636829937],[1.3774175287904533,791.491529244241],[1.363004968297776,894.8435036793933],[0.4164060061330423,1028.3292633709439],[5.965286051171862,1225.0319373361772],[1.2766910989715075,2040.371205964761],[1.8137995913275418,2291.116820263166],[2.0086733347473764,1272.9303300426386],[1.9219394714731943,1158.0034542774279],[1.386923425538142,1448.698770464453],[1.8999272270675145,1602.0775231843631],[1.1651474848596892,2615.660411551309],[3.311337589890582,1347.900494620939],[0.8006564605201589,1590.9214333608882],[2.8507071653083753,1049.3384998760796],[3.4277784876471418,1193.588389293199],[0.850846894190924,2176.3419353437457],[1.5857097596833665,958.8315670377027]],"ages":[],"cumulative_hazard":[]},"replace_at":[],"age":[],"age_known":[],"virtual_age":[],"life_ratio":[]},"failure_cost":null,"repair_hours":null,"uptime_share":1.0,"asset_ids":[],"clocked":[],"pace":[],"age":[],"age_known":[],"age_from_new":[],"life_ratio":[],"hazard_factor":[],"count_factor":[],"driver":[],"effect":[],"traits":[],"records":[],"worsening":[]}],"findings":[],"bad_actors":[],"failure_costs":{},"false_alarms":{"monitored":0.0,"so_far":0.0,"per_year":0.0},"caveats":[],"faulty":false,"service":null,"summary":{"losses":{"total":{"failures":0.0,"downtime":null,"cost":null},"uncoded":{"failures":0.0,"downtime":null,"cost":null},"biggest":null,"daily":null},"weak_group":null,"checks":[],"has_notes":false,"has_readings":false,"table_failures":3},"downtime":[],"cost":[]}');
INSERT INTO "fleet_states" VALUES(3,'0.2.1/10/e13a1964dcf84acdb7bda18805e84d71','{"type_id":3,"type_name":"Lines","simulated":false,"stamp":"0.2.1/10/e13a1964dcf84acdb7bda18805e84d71","unit":"h","period_start":null,"period_end":null,"newest_record":null,"events":0,"members":[{"id":3,"tag":"Line 1","site":null,"criticality":1.0}],"forecasts":[{"component":null,"unit":"h","failures":0,"model":null,"advice":{"kind":"run_to_failure","reason":"unproven","advised_age":null,"age_from":"renewal","present_interval":null,"planned_renews":false,"groups":[],"planned_cost":null,"failure_cost":null,"life":null,"replace_at":[],"age":[],"age_known":[],"virtual_age":[],"life_ratio":[]},"failure_cost":null,"repair_hours":null,"uptime_share":1.0,"asset_ids":[],"clocked":[],"pace":[],"age":[],"age_known":[],"age_from_new":[],"life_ratio":[],"hazard_factor":[],"count_factor":[],"driver":[],"effect":[],"traits":[],"records":[],"worsening":[]}],"findings":[],"bad_actors":[],"failure_costs":{},"false_alarms":{"monitored":0.0,"so_far":0.0,"per_year":0.0},"caveats":[],"faulty":false,"service":null,"summary":{"losses":{"total":{"failures":0.0,"downtime":null,"cost":null},"uncoded":{"failures":0.0,"downtime":null,"cost":null},"biggest":null,"daily":null},"weak_group":null,"checks":[],"has_notes":false,"has_readings":false,"table_failures":0},"downtime":[0.0],"cost":[0.0]}');
INSERT INTO "fleet_states" VALUES(4,'0.2.1/10/ce3eac81ce4d48c98e2276c696ded4ca','{"type_id":4,"type_name":"Mixers","simulated":false,"stamp":"0.2.1/10/ce3eac81ce4d48c98e2276c696ded4ca","unit":"h","period_start":null,"period_end":null,"newest_record":null,"events":0,"members":[],"forecasts":[{"component":null,"unit":"h","failures":0,"model":null,"advice":{"kind":"run_to_failure","reason":"unproven","advised_age":null,"age_from":"renewal","present_interval":null,"planned_renews":false,"groups":[],"planned_cost":null,"failure_cost":null,"life":null,"replace_at":[],"age":[],"age_known":[],"virtual_age":[],"life_ratio":[]},"failure_cost":null,"repair_hours":null,"uptime_share":1.0,"asset_ids":[],"clocked":[],"pace":[],"age":[],"age_known":[],"age_from_new":[],"life_ratio":[],"hazard_factor":[],"count_factor":[],"driver":[],"effect":[],"traits":[],"records":[],"worsening":[]}],"findings":[],"bad_actors":[],"failure_costs":{},"false_alarms":{"monitored":0.0,"so_far":0.0,"per_year":0.0},"caveats":[],"faulty":false,"service":null,"summary":{"losses":{"total":{"failures":0.0,"downtime":null,"cost":null},"uncoded":{"failures":0.0,"downtime":null,"cost":null},"biggest":null,"daily":null},"weak_group":null,"checks":[],"has_notes":false,"has_readings":false,"table_failures":0},"downtime":[],"cost":[]}');
CREATE TABLE import_holdings (
	id INTEGER NOT NULL, 
	import_id INTEGER NOT NULL, 
	table_name TEXT NOT NULL, 
	is_whole BOOLEAN NOT NULL, 
	records BLOB NOT NULL, 
	CONSTRAINT pk_import_holdings PRIMARY KEY (id), 
	CONSTRAINT fk_import_holdings_import_id FOREIGN KEY(import_id) REFERENCES imports (id) ON DELETE CASCADE
);
CREATE TABLE import_originals (
	id INTEGER NOT NULL, 
	import_id INTEGER NOT NULL, 
	table_name TEXT NOT NULL, 
	record_id INTEGER NOT NULL, 
	fields JSON NOT NULL, 
	CONSTRAINT pk_import_originals PRIMARY KEY (id), 
	CONSTRAINT fk_import_originals_import_id FOREIGN KEY(import_id) REFERENCES imports (id) ON DELETE CASCADE
);
INSERT INTO "import_originals" VALUES(1,1,'events',1,'{"id": 1, "asset_id": 1, "component": "Seal", "failure_mode": null, "kind": "failure", "started_at": 1673330400000000, "age": null, "restored_at": 1673343000000000, "duration": null, "meter": null, "cost": null, "work_order": "W1", "note": null, "component_coded_by": null, "failure_mode_coded_by": null, "import_id": 1, "import_line": 2, "version": 1}');
CREATE TABLE import_rejections (
	import_id INTEGER NOT NULL, 
	line INTEGER NOT NULL, 
	message TEXT NOT NULL, 
	cells JSON NOT NULL, 
	CONSTRAINT pk_import_rejections PRIMARY KEY (import_id, line), 
	CONSTRAINT fk_import_rejections_import_id FOREIGN KEY(import_id) REFERENCES imports (id) ON DELETE CASCADE
);
INSERT INTO "import_rejections" VALUES(1,12,'Line 12, started_at: “soon” is not a date. Write it as 2024-01-31 14:30.','["007", "Pumps", "Seal", "soon", "", "W11", ""]');
CREATE TABLE import_revisions (
	id INTEGER NOT NULL, 
	import_id INTEGER NOT NULL, 
	line INTEGER NOT NULL, 
	table_name TEXT NOT NULL, 
	record_id INTEGER NOT NULL, 
	"before" JSON NOT NULL, 
	"after" JSON NOT NULL, 
	CONSTRAINT pk_import_revisions PRIMARY KEY (id), 
	CONSTRAINT fk_import_revisions_import_id FOREIGN KEY(import_id) REFERENCES imports (id) ON DELETE CASCADE
);
INSERT INTO "import_revisions" VALUES(1,2,2,'events',10,'{"restored_at": null}','{"restored_at": 1696226400000000}');
CREATE TABLE imports (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	filename TEXT NOT NULL, 
	status TEXT NOT NULL, 
	created_at BIGINT NOT NULL, 
	actor TEXT, 
	dry_run BOOLEAN DEFAULT 0 NOT NULL, 
	options JSON, 
	upload_id TEXT, 
	progress DOUBLE DEFAULT '0' NOT NULL, 
	has_rows BOOLEAN DEFAULT 0 NOT NULL, 
	checksum TEXT, 
	headers JSON, 
	separator TEXT, 
	headers_key TEXT, 
	outcome JSON
);
INSERT INTO "imports" VALUES(1,'0.csv','done',1798114632985143,'administrator',0,'{}',NULL,1.0,1,'dade6a91af39afad4a7c9e5199e95f8123d80ac5b1b3a89f635da1239259c2f2','["asset", "equipment_type", "component", "started_at", "restored_at", "work_order", "note"]',',','f4c015488ee0c4ce8307aed48812bd336618057c6adf95ea614f5b3c926554ae','{"rows_read": 11, "rows_imported": 10, "rows_updated": 0, "rows_duplicate": 0, "rows_skipped": 0, "rows_rejected": 1, "kind": "events", "columns": {"asset": ["asset"], "equipment_type": ["equipment_type"], "component": ["component"], "started_at": ["started_at"], "restored_at": ["restored_at"], "work_order": ["work_order"], "note": ["note"]}, "timezone": "Europe/Kyiv", "records_imported": 10, "assets_created": 1, "equipment_types": ["Pumps"], "assets_updated": 0, "attributes": [], "attributes_offered": [], "ends_are_close_dates": false, "advice": null, "problems": [{"line": 12, "column": "started_at", "message": "\u201csoon\u201d is not a date. Write it as 2024-01-31 14:30."}], "doubts": [], "warnings": ["No column gives the kind of work, so every row was taken as a failure."], "detail": null, "edition": 2}');
INSERT INTO "imports" VALUES(2,'1.csv','done',1798114633077098,'administrator',0,'{}',NULL,1.0,1,'6632369588e6fbc4506e8f919d90630d6bfdf3ce7fd620c3338272577a55ce31','["asset", "equipment_type", "component", "started_at", "restored_at", "work_order", "note"]',',','f4c015488ee0c4ce8307aed48812bd336618057c6adf95ea614f5b3c926554ae','{"rows_read": 1, "rows_imported": 0, "rows_updated": 1, "rows_duplicate": 0, "rows_skipped": 0, "rows_rejected": 0, "kind": "events", "columns": {"asset": ["asset"], "equipment_type": ["equipment_type"], "component": ["component"], "started_at": ["started_at"], "restored_at": ["restored_at"], "work_order": ["work_order"], "note": ["note"]}, "timezone": "Europe/Kyiv", "records_imported": 0, "assets_created": 0, "equipment_types": ["Pumps"], "assets_updated": 0, "attributes": [], "attributes_offered": [], "ends_are_close_dates": false, "advice": null, "problems": [], "doubts": [], "warnings": ["No column gives the kind of work, so every row was taken as a failure."], "detail": null, "edition": 2}');
CREATE TABLE jobs (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	kind TEXT NOT NULL, 
	"key" TEXT, 
	payload JSON NOT NULL, 
	status TEXT NOT NULL, 
	run_at BIGINT NOT NULL, 
	attempts INTEGER NOT NULL, 
	failures INTEGER NOT NULL, 
	error TEXT, 
	created_at BIGINT NOT NULL
);
INSERT INTO "jobs" VALUES(1,'refresh_type','refresh_type:1','{"type_id": 1}','waiting',1798114632693862,0,0,NULL,1798114632696872);
INSERT INTO "jobs" VALUES(2,'refresh_type','refresh_type:2','{"type_id": 2}','waiting',1798114633206821,0,0,NULL,1798114633208157);
INSERT INTO "jobs" VALUES(3,'deliver_alerts','deliver_alerts','{}','waiting',1798114633723936,0,0,NULL,1798114633727441);
INSERT INTO "jobs" VALUES(4,'refresh_type','refresh_type:3','{"type_id": 3}','waiting',1798114633821196,0,0,NULL,1798114633822443);
INSERT INTO "jobs" VALUES(5,'refresh_type','refresh_type:4','{"type_id": 4}','waiting',1798114634120549,0,0,NULL,1798114634121806);
CREATE TABLE lives (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	equipment_type_id INTEGER NOT NULL, 
	component TEXT, 
	failure_mode TEXT, 
	time DOUBLE NOT NULL, 
	failed BOOLEAN DEFAULT 1 NOT NULL, 
	count INTEGER DEFAULT '1' NOT NULL, 
	entry DOUBLE, 
	time_upper DOUBLE, 
	import_id INTEGER, 
	import_line INTEGER, 
	version INTEGER DEFAULT '1' NOT NULL, attributes JSON, 
	CONSTRAINT fk_lives_equipment_type_id FOREIGN KEY(equipment_type_id) REFERENCES equipment_types (id), 
	CONSTRAINT fk_lives_import_id FOREIGN KEY(import_id) REFERENCES imports (id)
);
INSERT INTO "lives" VALUES(1,2,NULL,NULL,410.5,1,1,NULL,NULL,NULL,NULL,2,'{"batch": "B"}');
INSERT INTO "lives" VALUES(2,2,NULL,NULL,980.0,1,1,NULL,NULL,NULL,NULL,1,NULL);
INSERT INTO "lives" VALUES(3,2,NULL,NULL,1250.0,1,1,NULL,NULL,NULL,NULL,1,NULL);
INSERT INTO "lives" VALUES(4,2,NULL,NULL,1500.0,0,1,NULL,NULL,NULL,NULL,1,NULL);
CREATE TABLE login_attempts (
	id INTEGER NOT NULL, 
	name_digest TEXT NOT NULL, 
	address TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	CONSTRAINT pk_login_attempts PRIMARY KEY (id)
);
CREATE TABLE measurements (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	asset_id INTEGER NOT NULL, 
	parameter_id INTEGER NOT NULL, 
	measured_at BIGINT, 
	age DOUBLE, 
	value DOUBLE NOT NULL, 
	screening TEXT DEFAULT 'auto' NOT NULL, 
	import_id INTEGER, 
	import_line INTEGER, 
	version INTEGER DEFAULT '1' NOT NULL, 
	CONSTRAINT fk_measurements_asset_id FOREIGN KEY(asset_id) REFERENCES assets (id), 
	CONSTRAINT fk_measurements_import_id FOREIGN KEY(import_id) REFERENCES imports (id), 
	CONSTRAINT fk_measurements_parameter_id FOREIGN KEY(parameter_id) REFERENCES parameters (id)
);
INSERT INTO "measurements" VALUES(1,1,1,NULL,100.0,2.25,'auto',NULL,NULL,1);
CREATE TABLE monitor_settings (
	equipment_type_id INTEGER NOT NULL, 
	baseline_mtbf DOUBLE, 
	baseline_shape DOUBLE, 
	training INTEGER NOT NULL, 
	false_alarm_probability DOUBLE NOT NULL, 
	horizon INTEGER NOT NULL, 
	CONSTRAINT pk_monitor_settings PRIMARY KEY (equipment_type_id), 
	CONSTRAINT fk_monitor_settings_equipment_type_id FOREIGN KEY(equipment_type_id) REFERENCES equipment_types (id) ON DELETE CASCADE
);
INSERT INTO "monitor_settings" VALUES(1,20000.0,NULL,20,0.05,100);
CREATE TABLE outbox (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	channel_id INTEGER NOT NULL, 
	token TEXT NOT NULL, 
	payload JSON NOT NULL, 
	created_at BIGINT NOT NULL, 
	attempts INTEGER NOT NULL, 
	next_attempt_at BIGINT, 
	sent_at BIGINT, 
	error TEXT, 
	CONSTRAINT fk_outbox_channel_id FOREIGN KEY(channel_id) REFERENCES channels (id) ON DELETE CASCADE
);
INSERT INTO "outbox" VALUES(1,1,'7e0f2d58e5514b88a781c65a3f865263','{"type": "alerts.raised", "timestamp": "2026-12-24T12:17:13.723763+00:00", "count": 2, "alerts": [{"id": 1, "asset": "007", "equipment_type": "Pumps", "source": null, "component": null, "rule": "cusum", "level": "act", "state": "open", "raised_at": "2026-12-24T12:17:13.713442Z", "message": "Failures are coming faster: MTBF has been 703 h since about 10 Jan 2023, against a baseline of 20,000 h.", "history": [{"state": "open", "at": "2026-12-24T12:17:13.717766Z", "actor": null, "note": null}], "actions": [{"id": 1, "alert_id": 1, "asset": "007", "source": null, "description": "Inspect the seal", "state": "open", "due_at": "2026-12-27T12:17:13.711875Z", "closed_at": null, "closed_by": null, "note": null}]}, {"id": 2, "asset": "007", "equipment_type": "Pumps", "source": null, "component": null, "rule": "mtbf", "level": "act", "state": "open", "raised_at": "2026-12-24T12:17:13.713445Z", "message": "MTBF is 703 h, clearly below the required 20,000 h.", "history": [{"state": "open", "at": "2026-12-24T12:17:13.717770Z", "actor": null, "note": null}], "actions": [{"id": 2, "alert_id": 2, "asset": "007", "source": null, "description": "Inspect the seal", "state": "open", "due_at": "2026-12-27T12:17:13.712049Z", "closed_at": null, "closed_by": null, "note": null}]}]}',1798114633725864,0,1798114633725868,NULL,NULL);
CREATE TABLE parameters (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	equipment_type_id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	unit TEXT, 
	lower DOUBLE, 
	upper DOUBLE, 
	component TEXT, 
	inspection_interval DOUBLE, 
	import_id INTEGER, 
	import_line INTEGER, 
	version INTEGER DEFAULT '1' NOT NULL, 
	CONSTRAINT fk_parameters_equipment_type_id FOREIGN KEY(equipment_type_id) REFERENCES equipment_types (id), 
	CONSTRAINT fk_parameters_import_id FOREIGN KEY(import_id) REFERENCES imports (id), 
	CONSTRAINT uq_parameters_equipment_type_id_key UNIQUE (equipment_type_id, "key")
);
INSERT INTO "parameters" VALUES(1,1,'Vibration','vibration','mm/s',NULL,7.1,NULL,NULL,NULL,NULL,1);
CREATE TABLE saved_analyses (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	name TEXT NOT NULL, 
	analysis TEXT NOT NULL, 
	request JSON NOT NULL, 
	result JSON NOT NULL, 
	verdict TEXT NOT NULL, 
	wearline_version TEXT NOT NULL, 
	saved_at BIGINT NOT NULL, 
	saved_by TEXT, 
	equipment_type_id INTEGER, 
	freshness TEXT, 
	CONSTRAINT fk_saved_analyses_equipment_type_id FOREIGN KEY(equipment_type_id) REFERENCES equipment_types (id) ON DELETE SET NULL
);
INSERT INTO "saved_analyses" VALUES(1,'Life: Fans','life','{"select": {"equipment_type": "Fans"}, "confidence": 0.9, "distribution": "weibull", "fractions": [0.1, 0.5], "bounds": "calibrated", "estimator": "maximum_likelihood", "age": 0.0, "compare_sites": false, "compare_types": [], "all_lives": false}','{"verdict": "10% fail by 454 h (90% bounds 16 to 827 h). The records cannot yet tell whether it wears out.", "method": "The Weibull is fitted by maximum likelihood to 3 failures and 1 suspension. Its two-sided 90% bounds come from the conditional method, which integrates the likelihood over the parameters. It is exact for complete data at any sample size, and is adjusted for suspensions. The stepped curve is Kaplan-Meier''s, with a pointwise beta-product band.", "warnings": ["With only 3 failures, go by the bounds rather than the estimates. If similar parts tell you the Weibull shape, assuming it narrows them."], "unit": "h", "basis": {"equipment_type": "Fans", "equipment_types": [], "asset": null, "component": null, "period_start": null, "period_end": null, "assets": 0, "events": 0, "records_url": "/records/lives?equipment_type=Fans"}, "distribution": "weibull", "failures": 3, "suspensions": 1, "left_out": 0, "resolution": 0.0, "between_repairs": false, "parameters": {"shape": {"value": 2.1689693565226538, "lower": 0.482542392323246, "upper": 3.7546353506862795}, "scale": {"value": 1281.1088766342466, "lower": 717.2017219502052, "upper": 4143.248742144628}}, "log_likelihood": -23.816034465163497, "confidence": 0.9, "bounds_method": "conditional", "b_lives": [{"fraction": 0.1, "value": 453.9344852377294, "lower": 16.036391485481055, "upper": 827.2268855082094, "extrapolated": false}, {"fraction": 0.5, "value": 1081.9292521036878, "lower": 459.345067782786, "upper": 2602.8105577980346, "extrapolated": false}], "mean_life": {"value": 1134.5543005800785, "lower": 734.2858047903251, "upper": 6813.815521926484}, "pattern": "unknown", "mission": null, "models": null, "modes": null, "comparison": null, "curves": {"time": [20.0, 40.0, 60.0, 80.0, 100.0, 120.0, 140.0, 160.0, 180.0, 200.0, 205.25, 215.18366082056565, 220.0, 225.59808956950184, 236.51655438582821, 240.0, 247.9634495367062, 259.96434991962997, 260.0, 272.54606820240934, 280.0, 285.736714728604, 299.56576032225416, 300.0, 314.0641021322233, 320.0, 329.26413266326847, 340.0, 345.19981214806586, 360.0, 361.90674442188714, 379.4222564694496, 380.0, 397.78548182166014, 400.0, 417.03744798858673, 420.0, 437.2211681239965, 440.0, 458.3817371262636, 460.0, 480.0, 480.56643239035145, 500.0, 503.8248194359791, 520.0, 528.2088626479635, 540.0, 553.7730413761561, 560.0, 580.0, 580.5744716543722, 600.0, 608.6730338102489, 620.0, 638.1315062511533, 640.0, 660.0, 669.015705725042, 680.0, 700.0, 701.3946343696412, 720.0, 735.3406338784973, 740.0, 760.0, 770.9295471283332, 780.0, 800.0, 808.2408876288214, 820.0, 840.0, 847.3580171733647, 860.0, 880.0, 888.3683320877974, 900.0, 920.0, 931.3634584931172, 940.0, 960.0, 976.4394570185226, 980.0, 1000.0, 1020.0, 1023.6970374221249, 1040.0, 1060.0, 1073.241783598833, 1080.0, 1100.0, 1120.0, 1125.1843894781503, 1140.0, 1160.0, 1179.6409063389115, 1180.0, 1200.0, 1220.0, 1236.7330020935303, 1240.0, 1260.0, 1280.0, 1296.5882331210423, 1300.0, 1320.0, 1340.0, 1359.340329256297, 1360.0, 1380.0, 1400.0, 1420.0, 1425.129492572001, 1440.0, 1460.0, 1480.0, 1494.1027106211843, 1500.0, 1520.0, 1540.0, 1560.0, 1566.4140848399356, 1580.0, 1600.0, 1642.2251748441101, 1721.7053593892776, 1805.0322148003534, 1892.3919117164112, 1983.9796310371069, 2080.0], "survival": {"value": [0.9998793272824588, 0.9994574468445919, 0.998693189082639, 0.9975624410774733, 0.9960479700259288, 0.9941366585614818, 0.9918182853837509, 0.9890848736857095, 0.9859303012034757, 0.9823500480120646, 0.9813392777995895, 0.9793457759760172, 0.9783410235481165, 0.977141802325713, 0.9747056991247601, 0.9739014421099257, 0.9720137078709881, 0.9690397948148457, 0.9690307293589308, 0.9657554689720156, 0.9637294492729699, 0.9621295941747958, 0.9581281973547227, 0.9579992448710347, 0.9537142760348394, 0.9518427883133831, 0.9488476089731486, 0.9452637373921251, 0.9434845750684849, 0.9382666963337185, 0.9375779870477616, 0.9310769481317863, 0.9308571794366345, 0.9239267418575084, 0.9230415764790137, 0.9160687675463, 0.9148271191200621, 0.9074405365724358, 0.9062218477266499, 0.8979757476126765, 0.8972345782091868, 0.8878748685652282, 0.8876044624365022, 0.8781529849165766, 0.8762534074873164, 0.8680798668934346, 0.8638464304256777, 0.8576670922726037, 0.8503051448154351, 0.8469268408194143, 0.835871857317614, 0.8355498000126358, 0.8245154137996371, 0.8195004167421123, 0.8128712710128709, 0.8020782313634409, 0.800953639176747, 0.78877713810138, 0.7832074928211314, 0.7763567567516749, 0.7637078123516821, 0.7628176549368993, 0.7508459091328537, 0.7408460020122734, 0.7377868968369878, 0.7245468290902088, 0.7172407364162978, 0.7111419217685273, 0.6975885114784187, 0.691964541465737, 0.6839030142776205, 0.6701018847620179, 0.6649986098236261, 0.6562015756441764, 0.6422184979478269, 0.6363470951420448, 0.628168981940527, 0.6140692389238029, 0.6060419011783557, 0.5999353239964418, 0.5857830999022722, 0.5741476669688426, 0.571628202068811, 0.5574860049376028, 0.543371589681024, 0.5407667385625352, 0.5292997133937756, 0.515284779840343, 0.5060438384728325, 0.5013408118323738, 0.48748142530231275, 0.47371980513173095, 0.47017005677320356, 0.460068682784734, 0.44654031578857434, 0.4333856990864614, 0.43314646909528387, 0.4198983983497845, 0.4068068350815546, 0.39598144695589044, 0.393881973828639, 0.3811334611945887, 0.36857038683086996, 0.3582972301795442, 0.3562012763294249, 0.3440340860024469, 0.3320761995190865, 0.3207181982890046, 0.32033442636177345, 0.3088150020581374, 0.2975235901382006, 0.2864652857605845, 0.2836672329975025, 0.2756446209459861, 0.2650655713511172, 0.25473156451171963, 0.24759359021165184, 0.24464548947914344, 0.23480970777135135, 0.22522606555606606, 0.2158959069811388, 0.21295752134278567, 0.2068200885650775, 0.19799899455899306, 0.18021111182602567, 0.14977608410302934, 0.12201990852961442, 0.09723217747023949, 0.07560371404962252, 0.057211164190714814], "lower": [0.8875424165480698, 0.8476283641805409, 0.8136693968516758, 0.7870235226426967, 0.7631535138665062, 0.7408991426629947, 0.7203326533041774, 0.7033043304566476, 0.6846676421123422, 0.6688974604329958, 0.6645252935850855, 0.655011292351948, 0.6508201866884945, 0.6473909036366827, 0.6403504113497263, 0.638122891429013, 0.6319162342413653, 0.623934401988741, 0.6239242742164719, 0.616676871911057, 0.6110835638935121, 0.6068442242101952, 0.596846936283201, 0.5965404451410685, 0.5868573983357925, 0.5826287799490554, 0.576647645235072, 0.570466895419788, 0.5668611497267673, 0.5568161428395004, 0.5557721235282689, 0.5447232000716506, 0.544277895879699, 0.5336603119299137, 0.5323717846479039, 0.5225263896926324, 0.5209700570938873, 0.5121387340831103, 0.5108086094225804, 0.5004046323261275, 0.4997253073877257, 0.4888849449383038, 0.48844445044899487, 0.47813893855935796, 0.4758693230757187, 0.46753050340305324, 0.46370026118029395, 0.45726760412846534, 0.4474250472505612, 0.4446956144554548, 0.4346606765620016, 0.43433123086634284, 0.4262472385695515, 0.4220122974984958, 0.41576005426123597, 0.40580650163377796, 0.4053284444820938, 0.3953252680028587, 0.39163512907311504, 0.3858404405278233, 0.37614028921064635, 0.37586286247260703, 0.366338203641807, 0.35802071175780115, 0.35511453192410414, 0.346347906861596, 0.342227591307791, 0.33887382265940547, 0.32895979222671046, 0.3260107991628691, 0.3201665445921742, 0.3095260064272043, 0.3062073467801123, 0.30090689355085365, 0.2918502865905115, 0.287963421774716, 0.2809886450007435, 0.2737368629855479, 0.2675686561683883, 0.26343459835443817, 0.2556120308318206, 0.24718177116366524, 0.24625856380531452, 0.23817512938077912, 0.22817908034622247, 0.2268358598483684, 0.21952649179760653, 0.21052144557729013, 0.20524831197363524, 0.2020292733720015, 0.19361152002100834, 0.18582122476780494, 0.18307973631581476, 0.17585307623323554, 0.168760306602995, 0.16031231285666703, 0.1601946621050716, 0.15116381383704658, 0.14342928005969613, 0.13650151855890358, 0.1349449605685289, 0.12800502213735954, 0.11984412156378943, 0.11400450454785371, 0.11288778186373849, 0.10495949878244848, 0.09829623322970893, 0.09198749072692392, 0.09177744180056746, 0.08382873489676179, 0.0777590019163773, 0.07191285113792834, 0.07060626879040766, 0.06637869359640391, 0.06062052154709052, 0.05440333336738323, 0.05169731336661543, 0.050049244432440965, 0.04569009732635365, 0.04076910925087929, 0.03658233507113895, 0.03553866897657332, 0.033410597168317735, 0.029271271834944823, 0.02278836641993609, 0.013216969347539687, 0.007014957041200587, 0.0031787494532266036, 0.0012804662981745762, 0.00043209149572620564], "upper": [0.9999998608476539, 0.9999981287354962, 0.9999915430181455, 0.9999753119309734, 0.9999423923268417, 0.9998908283405427, 0.9998012468172525, 0.9996719945011676, 0.999492312429091, 0.9992570850094729, 0.9991800287581597, 0.9990326362272307, 0.9989467864933667, 0.9988415440258952, 0.998624915925983, 0.9985596765469075, 0.9983870137114723, 0.9980779565353269, 0.9980770259891858, 0.9977029177495511, 0.9974590584680643, 0.9972487481461408, 0.9967291602433914, 0.996711403370927, 0.9961195892588042, 0.9958197872343084, 0.9953891983724794, 0.9948558363162223, 0.9945409308754298, 0.9936675902135402, 0.993575923543365, 0.9924446572034099, 0.992403653002828, 0.9909429552013233, 0.9907968695780672, 0.989211415198103, 0.9889014812791632, 0.9872829677745217, 0.9871200915560266, 0.9850716337687933, 0.9848562419847122, 0.9825052600939084, 0.9824438024075897, 0.9798882708857675, 0.9793575399494324, 0.9770720457194629, 0.9757452932101007, 0.9736117871558162, 0.9711866813632284, 0.9701805876521972, 0.9667286026649932, 0.9666502466359492, 0.9633663624594548, 0.9618769639610266, 0.9593635432470116, 0.9546436400698685, 0.9542514162706229, 0.9488032411158742, 0.9467788785100749, 0.944367288571699, 0.9393386996855819, 0.9387964388953984, 0.9337608084362988, 0.9286530479865719, 0.9273310764307583, 0.9213012196166751, 0.9180305720000925, 0.9154528222339058, 0.9093822631551385, 0.9066588743041194, 0.9028652962549498, 0.8960223554797285, 0.8932568477666087, 0.8886847009999541, 0.88068753684138, 0.8779286786557159, 0.8741186106780492, 0.8683123373372612, 0.863276033191148, 0.8602230328651053, 0.8528566439772037, 0.8463704825491419, 0.8450356644668751, 0.8386657594284157, 0.8304960997076085, 0.8292683195733868, 0.8232603162168554, 0.8161826394164912, 0.811156847027215, 0.8095929601864027, 0.8013273240923824, 0.7964800372991514, 0.794313343559797, 0.787610092591187, 0.7807286470758912, 0.7752074362381298, 0.7751062693319637, 0.7685222542459849, 0.7610047294700071, 0.7569294611499792, 0.7553701371072772, 0.7481060253865951, 0.7424881951623069, 0.7369507116519466, 0.7362469243632198, 0.7307123533083862, 0.7251541477364152, 0.7197725343748099, 0.7195888706824014, 0.7135389092323776, 0.7076459436820008, 0.7032937909173659, 0.7020231991230304, 0.6986794397458358, 0.6923049959582431, 0.688636451835162, 0.6845141343807887, 0.6830231357872918, 0.6772627560355194, 0.6714458798842928, 0.6678925922833967, 0.6670710905873677, 0.6631552874589934, 0.6585099113360238, 0.6499113492806197, 0.6338080919249007, 0.6167399634801938, 0.6004588687168331, 0.5874204343909408, 0.5689622818214973]}, "hazard": {"value": [1.3087560997421037e-05, 2.9427512926176364e-05, 4.727144139166548e-05, 6.616805967062328e-05, 8.588814737335626e-05, 0.00010629031282959011, 0.00012727773286903176, 0.00014877954965336723, 0.00017074145226035625, 0.00019312036578342083, 0.00019905939802236468, 0.00021036675052022068, 0.00021588121610428192, 0.00022231640487260364, 0.00023494484633743783, 0.0002389948406228213, 0.0002482906326780234, 0.0002623945118894469, 0.00026243657579788025, 0.0002772995466123165, 0.00028618526629644095, 0.0002930512456136809, 0.00030969770273658144, 0.0003102225483876172, 0.00032728974374247936, 0.00033453231824003796, 0.0003458810814949095, 0.0003591003287150835, 0.0003655284799581723, 0.0003839138777970821, 0.000386291927511792, 0.0004082348201099168, 0.0004089615638545973, 0.00043142415484488406, 0.000434233090605606, 0.0004559307345059593, 0.0004597191096926377, 0.00048182938375780713, 0.0004854110921568416, 0.0005091991775987499, 0.0005113012224246562, 0.0005373823100502395, 0.0005381236827963424, 0.0005636477156195103, 0.0005686912130374372, 0.0005900912880647056, 0.0006009950985717701, 0.0006167073112586636, 0.0006351339711723548, 0.0006434904582205409, 0.0006704357516137805, 0.0006712120652827477, 0.0006975385294835992, 0.000709339536270645, 0.0007247944153867823, 0.0007496327967595401, 0.0007521992922265926, 0.0007797492792313235, 0.0007922148720653314, 0.0008074407116146134, 0.0008352701225351464, 0.0008372157758231146, 0.0008632342270372896, 0.0008847729069510526, 0.0008913299077059785, 0.0009195542018113199, 0.0009350314691633447, 0.0009479042897529557, 0.0009763774846427095, 0.0009881449143131704, 0.0010049712228876522, 0.0010336830556553827, 0.00104427541091925, 0.001062510641119783, 0.0010914517373993259, 0.001103594339306549, 0.0011205041961117196, 0.0011496659564785442, 0.0011662828148729007, 0.0011789350399219953, 0.0012083095451030275, 0.0012325322410792325, 0.0012377876433563757, 0.0012673675744832374, 0.0012970476428669877, 0.0013025448938517965, 0.0013268262138812592, 0.0013567017105631735, 0.0013765345391807252, 0.0013866726105275055, 0.0014167374431001815, 0.0014468947866518144, 0.0014547270858006121, 0.0014771432661139809, 0.0015074815506627272, 0.0015373612749458962, 0.0015379083515553518, 0.0015684224201078852, 0.0015990225458019267, 0.0016246894092870523, 0.001629707554510572, 0.0016604763068341357, 0.0016913276965372418, 0.0017169781232732055, 0.0017222606490796088, 0.0017532741202335644, 0.0017843670947819237, 0.0018145091972332317, 0.001815538585290436, 0.001846787630949483, 0.0018781132964801862, 0.00190951467110046, 0.0019175804177209627, 0.0019409908675469363, 0.0019725410211489966, 0.002004164288951466, 0.0020265064867313817, 0.002035859848882784, 0.0020676268989657234, 0.002099464656567939, 0.00213137235768986, 0.0021416199825638627, 0.0021633492562875933, 0.002195394623628707, 0.002263272375266172, 0.0023918350997596894, 0.0025277006899223253, 0.0026712839770917864, 0.002823023356648526, 0.0029833821265455368], "lower": [2.6173329625960982e-08, 1.700029669731822e-07, 5.188751759720498e-07, 1.1490978971294396e-06, 2.0890083596488236e-06, 3.4958975788346495e-06, 5.249597890085065e-06, 7.454973991063558e-06, 1.0018751572972507e-05, 1.3456901239033478e-05, 1.4369836038777664e-05, 1.6446031009536e-05, 1.7302060533231983e-05, 1.8753642765606655e-05, 2.1161252862363423e-05, 2.1987646461627178e-05, 2.4011986890981175e-05, 2.6968336833273462e-05, 2.6978856352444026e-05, 3.0084017621521438e-05, 3.202874393703197e-05, 3.396431392243668e-05, 3.8261862748800656e-05, 3.8301169978147414e-05, 4.354230684318308e-05, 4.5911242338422036e-05, 4.941395333128568e-05, 5.316473070585362e-05, 5.4595379080361815e-05, 5.9768604558336126e-05, 6.056618806466292e-05, 6.892419104177198e-05, 6.913423707955074e-05, 7.681501042410764e-05, 7.779615550165262e-05, 8.435760988498424e-05, 8.515082665876089e-05, 9.349339729199591e-05, 9.519184978425551e-05, 0.00010320416502367124, 0.00010411873175285295, 0.00011154064988801392, 0.00011188243000185809, 0.0001204323349355905, 0.000122454892358668, 0.00012853005257407055, 0.00013249991517499097, 0.00013828807918263772, 0.00014419234039499343, 0.0001460930630718949, 0.00015239200905877755, 0.00015290206926834045, 0.00016157423010395645, 0.0001633855452112811, 0.00016702935816462037, 0.00017441357000863442, 0.00017481398222327963, 0.00017908430677970974, 0.0001814884782525401, 0.00018501144818689667, 0.0001902567584185891, 0.00019015549770555628, 0.00019385550213732477, 0.0001964441483405967, 0.000197566144903639, 0.00020093873723234947, 0.00020229022120158623, 0.0002023015607791443, 0.00020744820682485037, 0.00020737912231854678, 0.00020981520882416857, 0.00021029253807130686, 0.00021132701040463077, 0.0002124519973396068, 0.000214191257727871, 0.00021462704798815436, 0.0002154158920578064, 0.00021403428701578144, 0.00021479705482927407, 0.00021501630402609372, 0.00021514748161489814, 0.00021422490481777257, 0.00021391501391294283, 0.000214033475319995, 0.00021381272673767483, 0.00021382128157526508, 0.0002130520416904658, 0.0002134388888180705, 0.00021285325018744811, 0.00021281952737373157, 0.0002134325600981968, 0.00021207694817892698, 0.00021173088605383928, 0.00021133324028809074, 0.00021046622677139938, 0.00020898797580914293, 0.00020897618524893413, 0.00020765869764428682, 0.0002069004323125604, 0.0002063257452192336, 0.00020624390460423621, 0.00020632649711966404, 0.00020526154072280395, 0.0002043659271463527, 0.00020406658955198843, 0.00020332634444445648, 0.00020385234894432225, 0.00020341352208883034, 0.00020339868121964382, 0.0002029526242522666, 0.00020187099118008843, 0.00020052614287197938, 0.00020035142937033617, 0.00019964151370981627, 0.00019887319579813779, 0.00019824062563619996, 0.00019746623527397333, 0.0001969316994814073, 0.00019540423652782536, 0.00019566558313524778, 0.00019594435785612142, 0.00019576650326628696, 0.0001952131647778751, 0.00019457391729279182, 0.00019260452532804533, 0.00019090619857615142, 0.0001858190690878342, 0.0001843413877128077, 0.00017942871127604254, 0.00017859057966931213], "upper": [0.0028532516942409406, 0.0021008948145988964, 0.001791905867972597, 0.0016316364010504501, 0.0015066998144722262, 0.0014347409038673103, 0.0013756611927869178, 0.0013438372569984213, 0.0013155853496039812, 0.0012900400029279904, 0.0012836249819434748, 0.0012822853881519715, 0.0012764103626375228, 0.0012730827585646879, 0.0012726493453384682, 0.001268648136487152, 0.001263734512399321, 0.0012625568674527864, 0.0012625800997366037, 0.001264387064444105, 0.0012617296875975124, 0.0012612293186084326, 0.0012583042683781663, 0.001257332272198261, 0.00126517803753678, 0.0012657316863739078, 0.001266180877216164, 0.0012706811595958342, 0.0012736553673281842, 0.001282559416097162, 0.0012830931951715542, 0.0012870674552922351, 0.001288418816167879, 0.001295632879202661, 0.0012986301871480037, 0.0013131902975770644, 0.0013136174288381787, 0.0013248108062379805, 0.001326033384323739, 0.0013459306002900988, 0.0013463319874274556, 0.001359936015909461, 0.0013612236504940607, 0.001394526958104476, 0.001400255126219057, 0.0014058449594830432, 0.0014102567215586678, 0.0014311217114397821, 0.0014501400269680117, 0.0014526354432645677, 0.0014779230742632105, 0.0014792873662565205, 0.0015098016122308835, 0.0015235814858656155, 0.0015317914150139579, 0.0015703760295942082, 0.0015739541223510319, 0.0016031174118161478, 0.0016203612030151176, 0.0016433626766082818, 0.0016712111049988628, 0.0016730013281769473, 0.001713093052853305, 0.0017434099914282318, 0.0017554774728592859, 0.0017980091063388307, 0.0018251824200227116, 0.0018427570965166352, 0.0018990439708255163, 0.0019176884779023523, 0.0019443200912555856, 0.001992855380649672, 0.0020152679854784205, 0.002049077709712771, 0.0021078398118868484, 0.0021373544930274858, 0.0021752483298264273, 0.0022332476154290548, 0.0022689849770109833, 0.0022976103484095957, 0.0023638510747757387, 0.0024322483744885328, 0.002439288093902545, 0.0025155474916025906, 0.0026016646428169477, 0.002616967151612323, 0.0026724552329396413, 0.0027548943155127946, 0.002824081289601853, 0.00285769688502645, 0.0029479980643743854, 0.003049749088630653, 0.003075705963073009, 0.003147234406630762, 0.0032492506395865894, 0.0033636529068339013, 0.0033662502938969644, 0.0034779749888734506, 0.0035782216252245548, 0.0036821722250399364, 0.003700194199017084, 0.0038011946298035925, 0.003948143060102774, 0.004074149808630683, 0.004100356152860753, 0.004230485582791523, 0.00435671202399593, 0.004496891861246179, 0.004500165750220808, 0.004652556863983252, 0.004771168879325539, 0.0049368847567754755, 0.00496135375628595, 0.005087164307105038, 0.005291123420609052, 0.005431589131519244, 0.005555368077916461, 0.005600183509934937, 0.005787679841618821, 0.005952320364862506, 0.006128775787517251, 0.006182651234119963, 0.006307414538836854, 0.006547862686009822, 0.006993371040161116, 0.007707476296661092, 0.008723510589611615, 0.009768787021564964, 0.01098035903888955, 0.012388982644799196]}}, "empirical": {"method": "kaplan_meier", "given_age": 0.0, "time": [0.0, 410.5, 980.0, 1250.0, 1500.0], "at_risk": [4, 4, 3, 2, 1], "survival": {"value": [1.0, 0.75, 0.5, 0.25, 0.25], "lower": [0.47287080450158797, 0.24860462573018177, 0.09761146288641438, 0.012741455098566203, 0.012741455098566203], "upper": [1.0, 0.9872585449014338, 0.9023885371135857, 0.7513953742698181, 0.7513953742698181]}, "cumulative_hazard": {"value": [0.0, 0.25, 0.5833333333333333, 1.0833333333333333, 1.0833333333333333], "lower": [0.0, 0.012823323596887632, 0.10102275969298559, 0.27462195283566077, 0.27462195283566077], "upper": [0.7489330683884974, 1.3925181953278414, 2.326568433155003, 4.351928186547692, 4.351928186547692]}}, "at_risk": {"time": [0.0, 200.0, 400.0, 600.0, 800.0, 1000.0, 1200.0, 1400.0, 1600.0], "units": [4, 4, 4, 3, 3, 2, 2, 1, 0]}, "plotting_positions": {"time": [410.5, 980.0, 1250.0], "fraction": [0.125, 0.375, 0.625]}, "lives": {"time": [410.5, 980.0, 1250.0, 1500.0], "failed": [true, true, true, false], "count": [1, 1, 1, 1], "entry": [0.0, 0.0, 0.0, 0.0], "time_upper": [null, null, null, null], "start_known": [true, true, true, true]}}','10% fail by 454 h (90% bounds 16 to 827 h). The records cannot yet tell whether it wears out.','0.2.1',1798114633479498,'administrator',2,'0bcb47dd7e7a4fe4a29c3ba7caba645f');
CREATE TABLE site_settings (
	id INTEGER NOT NULL, 
	timezone TEXT NOT NULL, 
	currency TEXT NOT NULL, 
	CONSTRAINT pk_site_settings PRIMARY KEY (id)
);
INSERT INTO "site_settings" VALUES(1,'Europe/Kyiv','EUR');
CREATE TABLE source_files (
	source_id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	signature TEXT NOT NULL, 
	seen_at BIGINT NOT NULL, 
	state TEXT NOT NULL, 
	checksum TEXT, 
	CONSTRAINT pk_source_files PRIMARY KEY (source_id, name), 
	CONSTRAINT fk_source_files_source_id FOREIGN KEY(source_id) REFERENCES sources (id) ON DELETE CASCADE
);
CREATE TABLE source_runs (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	source_id INTEGER NOT NULL, 
	at BIGINT NOT NULL, 
	status TEXT NOT NULL, 
	filename TEXT, 
	import_id INTEGER, 
	message TEXT NOT NULL, 
	CONSTRAINT fk_source_runs_source_id FOREIGN KEY(source_id) REFERENCES sources (id) ON DELETE CASCADE, 
	CONSTRAINT fk_source_runs_import_id FOREIGN KEY(import_id) REFERENCES imports (id) ON DELETE SET NULL
);
CREATE TABLE sources (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	name TEXT NOT NULL, 
	kind TEXT NOT NULL, 
	origin JSON NOT NULL, 
	options JSON NOT NULL, 
	every_seconds BIGINT NOT NULL, 
	silent_seconds BIGINT NOT NULL, 
	created_at BIGINT NOT NULL, 
	next_run_at BIGINT NOT NULL, 
	checked_at BIGINT, 
	delivered_at BIGINT, 
	news_at BIGINT, 
	current_to BIGINT, 
	layout JSON, 
	mark JSON, 
	checksum TEXT, 
	troubles JSON NOT NULL, 
	CONSTRAINT uq_sources_name UNIQUE (name)
);
INSERT INTO "sources" VALUES(1,'Exports','folder','{"path": "/srv/exports", "pattern": null}','{"kind": "events"}',900,0,1798114634286687,1798114634286695,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{}');
CREATE TABLE stored_answers (
	"key" TEXT NOT NULL, 
	fingerprint TEXT NOT NULL, 
	status INTEGER NOT NULL, 
	headers JSON NOT NULL, 
	body BLOB NOT NULL, 
	created_at BIGINT NOT NULL, 
	CONSTRAINT pk_stored_answers PRIMARY KEY ("key")
);
INSERT INTO "stored_answers" VALUES('86f3df086f48854087a7e4a8ab584f1d766c82183e7715ba234ee2de6588f83c','35872aad6bb481fbeeab0cb55f72de6728a8921413e39c8c7be2c2e1a565e7e5',201,'{"content-length": "337", "content-type": "application/json", "location": "/api/v1/events/11"}',X'7B226964223A31312C226173736574223A22303037222C2265717569706D656E745F74797065223A2250756D7073222C22636F6D706F6E656E74223A6E756C6C2C226661696C7572655F6D6F6465223A6E756C6C2C226B696E64223A22706C616E6E6564222C22737461727465645F6174223A22323032332D30332D32365430313A33303A30305A222C22616765223A6E756C6C2C22726573746F7265645F6174223A6E756C6C2C226475726174696F6E223A6E756C6C2C226D65746572223A6E756C6C2C22636F7374223A302E332C22776F726B5F6F72646572223A6E756C6C2C226E6F7465223A6E756C6C2C22636F6D706F6E656E745F6F726967696E223A6E756C6C2C226661696C7572655F6D6F64655F6F726967696E223A6E756C6C2C2276657273696F6E223A312C22696D706F72745F6964223A6E756C6C2C22696D706F72745F6C696E65223A6E756C6C7D',1798114633162444);
CREATE TABLE upload_chunks (
	upload_id TEXT NOT NULL, 
	number INTEGER NOT NULL, 
	content BLOB NOT NULL, 
	CONSTRAINT pk_upload_chunks PRIMARY KEY (upload_id, number), 
	CONSTRAINT fk_upload_chunks_upload_id FOREIGN KEY(upload_id) REFERENCES uploads (id) ON DELETE CASCADE
);
CREATE TABLE uploads (
	id TEXT NOT NULL, 
	filename TEXT NOT NULL, 
	size INTEGER NOT NULL, 
	created_at BIGINT NOT NULL, 
	CONSTRAINT pk_uploads PRIMARY KEY (id)
);
CREATE TABLE usage (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	asset_id INTEGER, 
	equipment_type_id INTEGER, 
	site TEXT, 
	measured_at BIGINT NOT NULL, 
	meter DOUBLE, 
	usage DOUBLE, 
	import_id INTEGER, 
	import_line INTEGER, 
	version INTEGER DEFAULT '1' NOT NULL, 
	CONSTRAINT fk_usage_asset_id FOREIGN KEY(asset_id) REFERENCES assets (id), 
	CONSTRAINT fk_usage_equipment_type_id FOREIGN KEY(equipment_type_id) REFERENCES equipment_types (id), 
	CONSTRAINT fk_usage_import_id FOREIGN KEY(import_id) REFERENCES imports (id)
);
INSERT INTO "usage" VALUES(1,3,NULL,NULL,1682888400000000,NULL,16.0,NULL,NULL,1);
CREATE TABLE users (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	name TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	role TEXT NOT NULL, 
	password_hash TEXT NOT NULL, 
	created_at BIGINT NOT NULL, 
	CONSTRAINT uq_users_key UNIQUE ("key")
);
INSERT INTO "users" VALUES(1,'administrator','administrator','administrator','$argon2id$v=19$m=65536,t=3,p=4$n7KWjLAAeXTXIFEKXV0U8Q$gIVZS+Pw1wNaQtQTFeoalkpr+r8KvULmJ8XFWRTQX5M',1798114632588155);
CREATE INDEX ix_imports_headers_key ON imports (headers_key);
CREATE INDEX ix_import_revisions_import_id ON import_revisions (import_id);
CREATE INDEX ix_import_revisions_table_name_record_id ON import_revisions (table_name, record_id);
CREATE INDEX ix_changes_import_id ON changes (import_id);
CREATE INDEX ix_changes_kind_record_id ON changes (kind, record_id);
CREATE INDEX ix_equipment_types_import_id ON equipment_types (import_id);
CREATE INDEX ix_assets_equipment_type_id ON assets (equipment_type_id);
CREATE INDEX ix_assets_import_id ON assets (import_id);
CREATE INDEX ix_lives_equipment_type_id ON lives (equipment_type_id);
CREATE INDEX ix_lives_import_id ON lives (import_id);
CREATE INDEX ix_parameters_import_id ON parameters (import_id);
CREATE INDEX ix_events_asset_id_started_at ON events (asset_id, started_at);
CREATE INDEX ix_events_import_id ON events (import_id);
CREATE INDEX ix_measurements_asset_id ON measurements (asset_id);
CREATE INDEX ix_measurements_import_id ON measurements (import_id);
CREATE INDEX ix_measurements_parameter_id ON measurements (parameter_id);
CREATE INDEX ix_jobs_kind_key ON jobs (kind, "key");
CREATE INDEX ix_login_attempts_address ON login_attempts (address);
CREATE INDEX ix_login_attempts_name_digest ON login_attempts (name_digest);
CREATE INDEX ix_stored_answers_created_at ON stored_answers (created_at);
CREATE INDEX ix_outbox_channel_id ON outbox (channel_id);
CREATE INDEX ix_outbox_next_attempt_at ON outbox (next_attempt_at);
CREATE INDEX ix_actions_alert_id ON actions (alert_id);
CREATE INDEX ix_actions_state ON actions (state);
CREATE INDEX ix_alert_changes_alert_id ON alert_changes (alert_id);
CREATE INDEX ix_import_originals_import_id ON import_originals (import_id);
CREATE INDEX ix_coding_rules_equipment_type_id ON coding_rules (equipment_type_id);
CREATE INDEX ix_coding_decisions_equipment_type_id ON coding_decisions (equipment_type_id);
CREATE INDEX ix_event_codes_event_id ON event_codes (event_id);
CREATE INDEX ix_usage_asset_id ON usage (asset_id);
CREATE INDEX ix_usage_equipment_type_id ON usage (equipment_type_id);
CREATE INDEX ix_usage_import_id ON usage (import_id);
CREATE INDEX ix_check_answers_equipment_type_id ON check_answers (equipment_type_id);
CREATE INDEX ix_import_holdings_import_id ON import_holdings (import_id);
CREATE INDEX ix_source_runs_source_id ON source_runs (source_id);
CREATE INDEX ix_source_runs_import_id ON source_runs (import_id);
CREATE INDEX ix_alerts_state ON alerts (state);
CREATE INDEX ix_backtest_runs_equipment_type_id ON backtest_runs (equipment_type_id);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('alerts',2);
INSERT INTO "sqlite_sequence" VALUES('users',1);
INSERT INTO "sqlite_sequence" VALUES('credentials',1);
INSERT INTO "sqlite_sequence" VALUES('equipment_types',4);
INSERT INTO "sqlite_sequence" VALUES('changes',18);
INSERT INTO "sqlite_sequence" VALUES('jobs',5);
INSERT INTO "sqlite_sequence" VALUES('assets',3);
INSERT INTO "sqlite_sequence" VALUES('channels',1);
INSERT INTO "sqlite_sequence" VALUES('imports',2);
INSERT INTO "sqlite_sequence" VALUES('events',11);
INSERT INTO "sqlite_sequence" VALUES('lives',4);
INSERT INTO "sqlite_sequence" VALUES('parameters',1);
INSERT INTO "sqlite_sequence" VALUES('measurements',1);
INSERT INTO "sqlite_sequence" VALUES('saved_analyses',1);
INSERT INTO "sqlite_sequence" VALUES('actions',2);
INSERT INTO "sqlite_sequence" VALUES('outbox',1);
INSERT INTO "sqlite_sequence" VALUES('usage',1);
INSERT INTO "sqlite_sequence" VALUES('coding_rules',1);
INSERT INTO "sqlite_sequence" VALUES('coding_decisions',1);
INSERT INTO "sqlite_sequence" VALUES('check_answers',1);
INSERT INTO "sqlite_sequence" VALUES('sources',1);
COMMIT;
